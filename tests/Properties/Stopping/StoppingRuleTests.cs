namespace StochasticGames.Properties.Stopping;

/// <summary>The order of the questions that both engines share.</summary>
public sealed class StoppingRuleTests
{
    private const int Limit = 10;

    [Theory]
    [InlineData(true, true, true, Limit, SolveStatus.Converged)]
    [InlineData(false, true, true, Limit, SolveStatus.Cancelled)]
    [InlineData(false, false, true, Limit, SolveStatus.Stalled)]
    [InlineData(false, false, false, Limit, SolveStatus.IterationLimit)]
    [InlineData(false, false, false, Limit - 1, null)]
    public void TheFirstReasonWins(bool converged, bool cancelled, bool stalled, int n, SolveStatus? expected)
    {
        var rule = new ToldRule(new CancellationToken(cancelled));
        Assert.Equal(expected, rule.Check(n, new Told(converged, stalled))?.Status);
    }

    [Fact]
    public void OnlyAClearFallEndsAStall()
    {
        var watch = new StallWatch(progress: 0.9);
        watch.Note(0, 100);
        watch.Note(1, 95);
        watch.Note(2, double.NaN);
        watch.Note(3, 90);
        Assert.Equal(3, watch.IdleIterations);
        Assert.Equal(100, watch.Record);

        watch.Note(4, 89);
        Assert.Equal(0, watch.IdleIterations);
        Assert.Equal(89, watch.Record);
    }

    private sealed record Told(bool Converged, bool Stalled);

    private sealed class ToldRule(CancellationToken cancellation) : StoppingRule<Told>(Limit, cancellation)
    {
        protected override bool HasConverged(Told measure) => measure.Converged;

        protected override Stop? ReasonToGiveUp(int n, Told measure) => measure.Stalled ? Stop.ResidualStalled : null;
    }
}
