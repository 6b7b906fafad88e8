namespace StochasticGames.Properties.Stopping;

/// <summary>The rules for giving up that both engines share, on sequences whose fate is known.</summary>
public sealed class GivingUpTests
{
    private const int Never = int.MaxValue;

    /// <summary>The sequences that should go on are followed this far.</summary>
    private const int Horizon = 5000;

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(7, 20)]
    public void ACycleIsFoundWithItsPeriod(int period, int lead)
    {
        var watch = new CycleWatch(canCycle: true, (a, b) => Math.Abs(a[0] - b[0]));
        int? found = null;
        for (int n = 0; found is null && n < Horizon; n++)
        {
            found = watch.Period(n, [n < lead ? -1 - n : n % period]);
        }

        Assert.Equal(period, found);
    }

    [Fact]
    public void ASlowOscillatingConvergenceIsNoCycle()
    {
        var watch = new CycleWatch(canCycle: true, (a, b) => Math.Abs(a[0] - b[0]));
        Assert.All(Enumerable.Range(0, Horizon), n => Assert.Null(watch.Period(n, [Math.Pow(-0.999999, n)])));
    }

    [Theory]
    [InlineData(1, 3, SolveStatus.RoundingLimit)]
    [InlineData(10, 51, SolveStatus.RoundingLimit)]
    [InlineData(1000, 51, SolveStatus.Stalled)]
    public void BoundsOnAGainThatStandStillAreGivenUp(double width, int last, SolveStatus status)
    {
        var stall = new GainStall(patience: 50);
        Assert.Equal((last, status), End(n => stall.ReasonToGiveUp(n, width, width, bestRoundingWidth: 1)));
    }

    [Theory]
    [InlineData(1e-3, 5, SolveStatus.Stalled)]
    [InlineData(1e-9, 5, SolveStatus.RoundingLimit)]
    [InlineData(double.NaN, 0, SolveStatus.Stalled)]
    public void ALinearResidualThatStandsStillIsGivenUp(double residual, int last, SolveStatus status)
    {
        var stall = new LinearStall(first: 0);
        Assert.Equal((last, status), End(n => stall.Check(n, residual, reported: residual)));
    }

    [Fact]
    public void AFirstCycleMayRaiseTheResidual()
    {
        var stall = new LinearStall(first: 0);
        Assert.Equal(Never, End(n => stall.Check(n, n == 0 ? 1 : 1e6 * Math.Pow(0.88, n), reported: 1)).Iteration);
    }

    /// <summary>
    /// On a grid of width 10, policy steps have a patience of 40, or of 3 at rounding, and sweeps one of 1100.
    /// </summary>
    [Theory]
    [InlineData(false, 1e-3, 41, SolveStatus.Stalled)]
    [InlineData(false, 1e-14, 4, SolveStatus.RoundingLimit)]
    [InlineData(true, 1e-3, 1101, SolveStatus.Stalled)]
    [InlineData(true, 1e-14, 1101, SolveStatus.RoundingLimit)]
    [InlineData(false, double.NaN, 0, SolveStatus.Diverged)]
    public void AnIsaacsResidualThatStandsStillIsGivenUp(bool isSweep, double residual, int last, SolveStatus status)
    {
        var stall = new IsaacsStall(width: 10, isSweep);
        Assert.Equal((last, status), End(n => stall.Check(n, residual, duration: 100, largestValue: 1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnIsaacsResidualThatFallsSteadilyOutlastsALuckyFirstOne(bool isSweep)
    {
        var stall = new IsaacsStall(width: 10, isSweep);
        Assert.Equal(Never, End(n => stall.Check(n, Residual(n), duration: 100, largestValue: 1)).Iteration);

        static double Residual(int n) => n == 0 ? 1e-9 : Math.Pow(0.999, n);
    }

    [Fact]
    public void AnInnerLoopEndsWhenItsValuesFallByRoundingAlone()
    {
        var watch = new IsaacsInnerLoopWatch();
        double[] sums = [3, 2, Math.BitDecrement(2.0)];
        Assert.Equal([false, false, true], sums.Select(sum => watch.HasStalled(sum, length: 1)));
    }

    private static (int Iteration, SolveStatus? Status) End(Func<int, Stop?> check)
    {
        for (int n = 0; n < Horizon; n++)
        {
            if (check(n) is { } stop)
            {
                return (n, stop.Status);
            }
        }

        return (Never, null);
    }
}
