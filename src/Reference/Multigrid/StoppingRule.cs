using StochasticGames.Linear;

namespace StochasticGames.Reference.Multigrid;

/// <summary>Stops when ‖b − Ax‖₂/‖b‖₂ is at most the tolerance.</summary>
internal sealed class StoppingRule(LinearOptions options, int first, CancellationToken cancellation)
    : StoppingRule<double>(options.MaxIterations, cancellation)
{
    private readonly LinearStall stall = new(first);
    private double least = double.PositiveInfinity;

    protected override bool HasConverged(double measure) => measure <= options.Tolerance;

    protected override Stop? ReasonToGiveUp(int n, double measure)
    {
        least = double.MinNumber(least, measure);
        return stall.Check(n, measure, reported: least);
    }
}
