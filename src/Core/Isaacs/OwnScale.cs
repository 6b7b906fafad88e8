using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Isaacs;

/// <summary>
/// The accuracy asked of each value where a huge payoff, such as a penalty of 10¹², stands beside ordinary ones. The
/// tolerance times the largest |value| would then allow anything for the others. This defines what the tolerance means,
/// so both engines and the reported errors use it.
/// </summary>
/// <param name="Tolerance">The solver's.</param>
/// <param name="Floor">The size of the ordinary values. A value that is nearer to 0 is held to this.</param>
internal sealed record OwnScale(double Tolerance, double Floor)
{
    /// <summary>The error that a value may have.</summary>
    public double Allowance(double value) => MixedScales.Leeway * Tolerance * Math.Max(Math.Abs(value), Floor);

    /// <summary>
    /// The size that an inner node's value is held to: its own, unless huge neighbours of opposite signs cancel in it.
    /// </summary>
    public static double SizeAt(Grid grid, double[] values, int node)
    {
        double size = Math.Abs(values[node]);
        foreach (int k in grid.ContinuousAxes)
        {
            double below = values[grid.Neighbour(node, k, -1)];
            double above = values[grid.Neighbour(node, k, 1)];
            if (below * above < 0)
            {
                size = Math.Max(size, Math.Min(Math.Abs(below), Math.Abs(above)));
            }
        }

        return size;
    }

    /// <summary>
    /// Null unless both the payoffs and the values are of mixed scales. Values that merely decay are not.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="tolerance">The solver's.</param>
    /// <param name="values">Each is within the tolerance times the largest.</param>
    /// <param name="largest">The largest |value|.</param>
    /// <param name="time">The expected length of play.</param>
    public static OwnScale? Of(IsaacsProblem problem, double tolerance, double[] values, double largest, double time)
    {
        Grid grid = problem.Grid;
        int[] inner = [.. MixedScales.Sample(grid.Count).Where(node => !grid.IsBoundary(node))];
        double smallValue = MixedScales.Small(inner.Select(node => values[node]));
        if (double.IsFinite(smallValue) && largest <= MixedScales.Ratio * smallValue)
        {
            return null;
        }

        // The small values may still be all error, so the payoffs set the floor.
        double floor = SmallPayoff(problem, inner, values, largest, time);
        bool arePayoffsMixed = largest > MixedScales.Ratio * floor;
        if (!arePayoffsMixed)
        {
            return null;
        }

        double errorSoFar = MixedScales.Leeway * tolerance * largest;
        if (double.IsFinite(smallValue) && smallValue > errorSoFar)
        {
            floor = Math.Max(floor, smallValue);
        }

        return new OwnScale(tolerance, floor);
    }

    /// <summary>
    /// The size of the small boundary values, rewards over a whole play, or stopping payments: the least.
    /// </summary>
    private static double SmallPayoff(IsaacsProblem problem, int[] inner, double[] values, double largest, double time)
    {
        Grid grid = problem.Grid;
        List<double> boundary = [];
        List<double> rewards = [];
        List<double> stops = [];
        List<double> terminal = [];
        double[] coefficients = new double[problem.CoefficientCount];
        foreach ((int sample, int node) in inner.Index())
        {
            for (int k = 0; k < grid.Dimension; k++)
            {
                int lowerEnd = node - (grid.Index(node, k) * grid.Strides[k]);
                int upperEnd = lowerEnd + (grid.Axes[k].Cells * grid.Strides[k]);
                boundary.Add(grid.Axes[k].HasLowerBoundary ? values[lowerEnd] : 0);
                boundary.Add(grid.Axes[k].HasUpperBoundary ? values[upperEnd] : 0);
            }

            double[] x = grid.Point(node);
            ReadOnlySpan<double> a = ControlInTurn(problem.MaxControls, problem.MaxResponse, sample);
            ReadOnlySpan<double> b = ControlInTurn(problem.MinControls, problem.MinResponse, sample);
            problem.Evaluate(x, a, b, coefficients);
            rewards.Add(problem.View(coefficients).Reward * time);
            terminal.Add(problem.Horizon?.Terminal(x) ?? 0);

            (double max, double min) = problem.Obstacles(x);
            stops.Add(max);
            stops.Add(min);
        }

        if (problem.Horizon is not null)
        {
            return BelowGap([.. boundary, .. rewards, .. stops, .. terminal, largest]);
        }

        return Math.Min(MixedScales.Small(boundary), Math.Min(MixedScales.Small(rewards), MixedScales.Small(stops)));
    }

    /// <summary>
    /// The size below the highest wide gap among the payoffs; infinite without one. Going on for small values at every
    /// time step is dear, so it is done beside a penalty, and not in the tail of a bell.
    /// </summary>
    private static double BelowGap(double[] payoffs)
    {
        double[] sizes = [.. payoffs.Select(Math.Abs).Where(size => size > 0 && double.IsFinite(size))];
        Array.Sort(sizes);
        for (int k = sizes.Length - 1; k > sizes.Length / 10; k--)
        {
            if (sizes[k] > MixedScales.Ratio * sizes[k - 1])
            {
                return sizes[k - 1];
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// The samples take the listed controls in turn. Beside a response rule, only the first one counts.
    /// </summary>
    private static ReadOnlySpan<double> ControlInTurn(ControlSet controls, ResponseRule? rule, int sample) =>
        controls[rule is null ? sample % controls.Count : 0];
}
