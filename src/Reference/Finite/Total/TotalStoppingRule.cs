using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Decides when a total-reward solve ends. It has converged if the proven bounds meet the tolerance. It gives up when
/// strategy improvement has nothing left to try.
/// </summary>
internal sealed class TotalStoppingRule(GameOptions options, CancellationToken cancellation)
    : StoppingRule<TotalStoppingRule.Measure>(options.MaxIterations, cancellation)
{
    protected override bool HasConverged(Measure measure) => measure.Bounds.Meet;

    protected override Stop? ReasonToGiveUp(int n, Measure measure)
    {
        // At the iteration limit, the limit is the reason that is reported.
        if (measure.HasMoreToTry || n >= options.MaxIterations)
        {
            return null;
        }

        return measure.Bounds.NearRoundingLevel ? Stop.RoundingLimit : Stop.Unproven;
    }

    /// <summary>The bounds so far, and whether any further step might narrow them.</summary>
    internal sealed record Measure(TotalBounds Bounds, bool HasMoreToTry);
}
