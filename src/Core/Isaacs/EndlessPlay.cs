using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// Refuses an equation in which nothing ends play or discounts it. Its solutions, if there are any, differ by
/// constants.
/// </summary>
internal static class EndlessPlay
{
    public static void Refuse(IsaacsProblem problem, CancellationToken cancellation)
    {
        bool canEnd = problem.Grid.HasBoundary || problem.MaxStop is not null || problem.MinStop is not null;
        bool hasOtherControls = problem.MaxResponse is not null || problem.MinResponse is not null;
        if (canEnd || hasOtherControls || problem.Horizon is not null || MayBeDiscounted(problem, cancellation))
        {
            return;
        }

        throw new InvalidInputException(
            "'discount_rate' is 0 everywhere, and play never ends, so there is no value; "
                + "give a discount rate, a horizon, or an end with a value"
        );
    }

    /// <summary>A cancelled search has shown nothing.</summary>
    private static bool MayBeDiscounted(IsaacsProblem problem, CancellationToken cancellation)
    {
        Grid grid = problem.Grid;
        double[] x = new double[grid.Dimension];
        double[] coefficients = new double[problem.CoefficientCount];
        for (int node = 0; node < grid.Count; node++)
        {
            grid.Locate(node, x);
            for (int a = 0; a < problem.MaxControls.Count; a++)
            {
                for (int b = 0; b < problem.MinControls.Count; b++)
                {
                    problem.Evaluate(x, problem.MaxControls[a], problem.MinControls[b], coefficients);
                    if (problem.View(coefficients).DiscountRate > 0 || cancellation.IsCancellationRequested)
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }
}
