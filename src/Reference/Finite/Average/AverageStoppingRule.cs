using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Decides when an average-reward iteration ends. It has converged if its bounds on the gain meet the tolerance. It
/// gives up if the gain is proven to depend on the starting state, or if the bounds have stopped narrowing.
/// </summary>
internal sealed class AverageStoppingRule(MarkovGame game, GameOptions options, CancellationToken cancellation)
    : StoppingRule<AverageStoppingRule.Measure>(options.MaxIterations, cancellation)
{
    /// <summary>Each policy step solves a whole discounted game, so a few without progress are enough.</summary>
    private const int PatienceOfPolicySteps = 8;

    private readonly SeveralGains severalGains = new(game, cancellation);
    private readonly GainStall stall = new(
        options.OnlySweeps ? GainStall.PatienceOfSweeps(game.StateCount) : PatienceOfPolicySteps
    );

    protected override bool HasConverged(Measure measure) => measure.Now.Meet(options.Tolerance);

    protected override Stop? ReasonToGiveUp(int n, Measure measure)
    {
        // The search costs more than a sweep, so sweeps run it ever more rarely.
        bool searches = !options.OnlySweeps || int.IsPow2(n);
        if (searches && severalGains.Find(measure.Now) is { } proof)
        {
            return proof;
        }

        return stall.ReasonToGiveUp(n, measure.Now.Width, measure.Best.Width, measure.Best.RoundingWidth);
    }

    /// <summary>The bounds of this iterate, and the narrowest ones so far.</summary>
    internal sealed record Measure(GainBounds Now, GainBounds Best);
}
