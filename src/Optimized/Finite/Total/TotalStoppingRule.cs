using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>A total-reward solve has converged when the players' proven guarantees meet the tolerance.</summary>
internal sealed class TotalStoppingRule(GameOptions options, CancellationToken cancellation)
    : StoppingRule<TotalBounds>(options.MaxIterations, cancellation)
{
    protected override bool HasConverged(TotalBounds bounds) => bounds.Meet;

    /// <summary>
    /// A method that stalls hands over to the next. Only <see cref="StrategyRounds"/> give up, when they have nothing
    /// left to try.
    /// </summary>
    protected override Stop? ReasonToGiveUp(int n, TotalBounds bounds) => null;
}
