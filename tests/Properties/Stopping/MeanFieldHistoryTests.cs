namespace StochasticGames.Properties.Stopping;

/// <summary>Which iterates both engines show and report.</summary>
public sealed class MeanFieldHistoryTests
{
    [Fact]
    public void TheObserverSeesTheStartAndEveryIterate()
    {
        List<(int Number, double Residual, double Value)> seen = [];
        var history = new MeanFieldHistory<Told>(new Told(5), Observe);
        history.Add(new Told(double.NaN));
        history.Add(new Told(3));

        Assert.Equal([(0, 5, -5), (1, double.NaN, double.NaN), (2, 3, -3)], seen);
        Assert.Equal(2, history.Iterations);

        void Observe(Iterate iterate) => seen.Add((iterate.Number, iterate.Residual, iterate.Values[0]));
    }

    [Fact]
    public void AFailedSolveReportsItsBestIterateAndAnyOtherItsLastFiniteOne()
    {
        var history = new MeanFieldHistory<Told>(new Told(5), observer: null);
        foreach (double residual in new[] { 1, 2, double.PositiveInfinity, double.NaN })
        {
            history.Add(new Told(residual));
        }

        Assert.Equal(2, history.ToReport(Stop.Converged).Residual);
        Assert.Equal(2, history.ToReport(Stop.IterationLimit(4)).Residual);
        Assert.Equal(1, history.ToReport(Stop.NoEquilibriumReached).Residual);
        Assert.Equal(1, history.ToReport(Stop.Cancelled).Residual);
    }

    private sealed record Told(double Residual) : IMeanFieldIterate
    {
        public double[] Unknowns() => [-Residual];
    }
}
