using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>Ends a <see cref="Refinement"/> once each node's residual is small beside that node's own size.</summary>
internal sealed class RefinementRule(Approximation current, OwnScale scale, StoppingRule first, int maxIterations)
    : StoppingRule<GridResidual>(maxIterations, current.Workers.Cancellation)
{
    /// <summary>The first rule has just measured it.</summary>
    private bool isDurationFresh = true;

    public double AllowedAt(int node) =>
        scale.Allowance(OwnScale.SizeAt(current.Grid, current.V, node)) / first.Duration;

    /// <summary>The largest residual that is more than its node allows; 0 if there is none.</summary>
    public double Excess()
    {
        double excess = 0;
        for (int node = 0; node < current.V.Length; node++)
        {
            // The boundary's residuals are 0, and its nodes have no size.
            double residual = Math.Abs(current.Residual[node]);
            bool isAllowed = residual == 0 || residual <= AllowedAt(node);
            if (!isAllowed)
            {
                excess = Math.Max(excess, residual);
            }
        }

        return excess;
    }

    protected override bool HasConverged(GridResidual measure)
    {
        // The policy of the small values may have changed, and the duration with it.
        if (!isDurationFresh && Excess() == 0)
        {
            first.EstimateError(Vectors.Norm(current.Residual));
        }

        isDurationFresh = false;
        return Excess() == 0;
    }

    protected override Stop? ReasonToGiveUp(int n, GridResidual measure) => first.Stall.CheckSmallValues(n, Excess());
}
