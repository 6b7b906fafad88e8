using StochasticGames.Linear;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Stops when ‖b − Ax‖₂/‖b‖₂ is at most the tolerance. The methods work in place, so the last x is reported.
/// </summary>
internal sealed class StoppingRule(LinearOptions options, int first, CancellationToken cancellation)
    : StoppingRule<double>(options.MaxIterations, cancellation)
{
    private readonly LinearStall stall = new(first);

    protected override bool HasConverged(double measure) => measure <= options.Tolerance;

    protected override Stop? ReasonToGiveUp(int n, double measure) => stall.Check(n, measure, reported: measure);
}
