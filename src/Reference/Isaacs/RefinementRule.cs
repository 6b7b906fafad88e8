using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The rule that takes over where a huge payoff stands beside ordinary ones, once the largest values have converged.
/// At every node, |r(x)| × duration must be within the error that is allowed to a value of that node's size.
/// </summary>
internal sealed class RefinementRule(Approximation current, OwnScale scale, StoppingRule first, int maxIterations)
    : StoppingRule<GridResidual>(maxIterations, current.Scheme.Cancellation)
{
    /// <summary>The residual that an inner node may have.</summary>
    public double AllowedAt(int x) => scale.Allowance(OwnScale.SizeAt(current.Grid, current.V, x)) / first.Duration;

    /// <summary>The largest residual that is more than its node allows; 0 if there is none.</summary>
    public double Excess(GridResidual r)
    {
        double excess = 0;
        foreach (int x in current.Scheme.Inner)
        {
            double size = Math.Abs(r.AtNodes[x]);
            bool isAllowed = size <= AllowedAt(x);
            if (!isAllowed)
            {
                excess = Math.Max(excess, size);
            }
        }

        return excess;
    }

    protected override bool HasConverged(GridResidual measure)
    {
        if (Excess(measure) != 0)
        {
            return false;
        }

        // The policy at the small values may have changed, so the duration is measured again.
        first.EstimateError(measure);
        return Excess(measure) == 0;
    }

    protected override Stop? ReasonToGiveUp(int n, GridResidual measure) =>
        first.Stall.CheckSmallValues(n, Excess(measure));
}
