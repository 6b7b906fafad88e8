using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>Words the refusal of central differences, with advice that can help.</summary>
internal static class CentralRefusal
{
    /// <summary>More nodes are advised only if a grid of at most this many would do.</summary>
    private const double MostAdvisedNodes = 1e8;

    /// <summary>The refusal for a point where these controls are beyond the limit.</summary>
    public static InvalidInputException At(IsaacsProblem problem, double[] x, double[] controls)
    {
        Grid grid = problem.Grid;
        double[] numbers = Peclet.Numbers(problem, x, controls, [.. grid.Axes.Select(axis => axis.Step)]);
        int worst = Array.IndexOf(numbers, numbers.Max());
        string axis = Wording.Quote(grid.Axes[worst].Name);
        string place = $"'scheme': central differences are not monotone at {grid.Describe(x)}";
        if (double.IsInfinity(numbers[worst]))
        {
            return new InvalidInputException(
                $"{place}, where {axis} has a drift but no diffusion; no number of nodes mends that, so use upwind"
            );
        }

        string advice = MoreNodesHelp(problem, x, controls, worst) ? "use upwind, or more nodes" : "use upwind";
        return new InvalidInputException(
            $"{place}, where |drift| × step along {axis} exceeds twice the diffusion; {advice}"
        );
    }

    /// <summary>
    /// Follows the worst node nearby through ever finer grids. Where the diffusion fades, as at a price of 0, each has
    /// a node nearer to that place, and is no better.
    /// </summary>
    private static bool MoreNodesHelp(IsaacsProblem problem, double[] x, double[] controls, int axis)
    {
        double[] steps = [.. problem.Grid.Axes.Select(each => each.Step)];
        try
        {
            double growth = 1 << problem.Grid.Dimension;
            for (double nodes = growth * problem.Grid.Count; nodes <= MostAdvisedNodes; nodes *= growth)
            {
                steps = Array.ConvertAll(steps, step => step / 2);
                x = Climb(problem.Grid, x, steps, Number);
                if (Number(x) <= Peclet.Limit)
                {
                    return true;
                }
            }
        }
        catch (InvalidInputException)
        {
            // The finer grid has a node on a singularity.
        }

        return false;

        double Number(double[] point) => Peclet.Numbers(problem, point, controls, steps)[axis];
    }

    /// <summary>Steps from inner node to inner node while the height rises, along each axis in turn.</summary>
    private static double[] Climb(Grid grid, double[] x, double[] steps, Func<double[], double> height)
    {
        foreach (int k in grid.ContinuousAxes)
        {
            Axis axis = grid.Axes[k];
            foreach (double step in (double[])[-steps[k], steps[k]])
            {
                for (int taken = 0; taken < 2 * axis.Nodes; taken++)
                {
                    double[] next = [.. x];
                    next[k] += step;
                    bool isInner = Math.Min(next[k] - axis.From, axis.To - next[k]) > steps[k] / 2;
                    if (!isInner || height(next) <= height(x))
                    {
                        break;
                    }

                    x = next;
                }
            }
        }

        return x;
    }
}
