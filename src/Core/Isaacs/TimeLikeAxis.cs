using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Isaacs;

/// <summary>
/// Finds an axis that stands for time: it has no noise, and one constant drift that no control changes. With a value
/// given at both of its ends, the answer at time 0 is that given value, and not the solution.
/// </summary>
internal static class TimeLikeAxis
{
    /// <returns>Null if there is none, or the problem has a horizon.</returns>
    public static Axis? Of(IsaacsProblem problem)
    {
        Grid grid = problem.Grid;
        if (problem.Horizon is not null)
        {
            return null;
        }

        List<int> candidates = [.. grid.ContinuousAxes.Where(k => !grid.Axes[k].Periodic)];
        double[] coefficients = new double[problem.CoefficientCount];
        double[]? firstDrift = null;
        foreach ((int turn, int node) in MixedScales.Sample(grid.Count).Where(node => !grid.IsBoundary(node)).Index())
        {
            ReadOnlySpan<double> a = problem.MaxControls[turn % problem.MaxControls.Count];
            ReadOnlySpan<double> b = problem.MinControls[turn % problem.MinControls.Count];
            problem.Evaluate(grid.Point(node), a, b, coefficients);
            double[] diffusion = problem.View(coefficients).Diffusion.ToArray();
            double[] drift = problem.View(coefficients).Drift.ToArray();
            firstDrift ??= drift;
            candidates.RemoveAll(k => diffusion[k] != 0 || drift[k] == 0 || drift[k] != firstDrift[k]);
        }

        bool addsDrifts = problem.MaxDriftRadius > 0 || double.IsFinite(problem.MinDriftCost);
        return addsDrifts || firstDrift is null || candidates.Count == 0 ? null : grid.Axes[candidates[0]];
    }
}
