namespace StochasticGames.Properties.Stopping;

/// <summary>When both engines give up a method for mean field games, and what they then say.</summary>
public sealed class MeanFieldStallTests
{
    private const double Tolerance = 1e-8;
    private const int ManySteps = 200;

    /// <summary>Any finite number does.</summary>
    private const double Residual = 1;

    [Theory]
    [InlineData(double.NaN, Residual)]
    [InlineData(double.PositiveInfinity, Residual)]
    [InlineData(0, double.NaN)]
    [InlineData(0, double.PositiveInfinity)]
    public void AnIterateThatIsNotFiniteIsGivenUpAtOnce(double length, double residual)
    {
        var stall = new MeanFieldStall(Tolerance);
        Assert.Equal(Stop.NoEquilibriumReached, stall.ReasonToGiveUp(length, residual, _ => true));
    }

    [Theory]
    [InlineData(1, true, 41, SolveStatus.Diverged)]
    [InlineData(1e-6, true, 41, SolveStatus.Diverged)]
    [InlineData(1e-7, true, 41, SolveStatus.RoundingLimit)]
    [InlineData(1e-7, false, 41, SolveStatus.Stalled)]
    [InlineData(1e-12, true, 5, SolveStatus.RoundingLimit)]
    [InlineData(1e-12, false, 5, SolveStatus.Stalled)]
    public void StepsOfOneLengthAreGivenUp(double length, bool equationsHold, int lastStep, SolveStatus status)
    {
        var stall = new MeanFieldStall(Tolerance);
        for (int step = 1; step < lastStep; step++)
        {
            Assert.Null(stall.ReasonToGiveUp(length, Residual, _ => equationsHold));
        }

        Assert.Equal(status, stall.ReasonToGiveUp(length, Residual, _ => equationsHold)?.Status);
    }

    /// <summary>Forty steps must shorten the step by a hundredth.</summary>
    [Theory]
    [InlineData(0.999, false)]
    [InlineData(0.9999, true)]
    public void OnlyAVerySlowRateIsGivenUp(double rate, bool isGivenUp)
    {
        var stall = new MeanFieldStall(Tolerance);
        IEnumerable<double> lengths = Enumerable.Range(0, ManySteps).Select(n => Math.Pow(rate, n));
        Assert.Equal(isGivenUp, lengths.Any(length => stall.ReasonToGiveUp(length, Residual, _ => true) is not null));
    }

    [Theory]
    [InlineData(0, 1e-6)]
    [InlineData(1e-3, 1e-3)]
    public void TheEquationsAreTriedAtNoLessThanTheTolerance(double tolerance, double expected)
    {
        var stall = new MeanFieldStall(tolerance);
        Stop? stop = null;
        for (int step = 0; step < ManySteps && stop is null; step++)
        {
            stop = stall.ReasonToGiveUp(0, Residual, share => share == expected);
        }

        Assert.Equal(Stop.ResidualAtRounding, stop);
    }
}
