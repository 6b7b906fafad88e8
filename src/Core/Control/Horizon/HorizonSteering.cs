using StochasticGames.Finite;
using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Chooses what the players do at any point of the box, one step before a stage. It steps and interpolates as the
/// engines do, but no value at a node depends on it.
/// </summary>
internal sealed class HorizonSteering(
    FiniteHorizonProblem problem,
    Stage later,
    CancellationToken cancellation = default
)
{
    private readonly Grid grid = problem.Grid;
    private readonly Box box = new(problem.Grid);
    private readonly Cell cell = new(problem.Grid);
    private readonly FiniteHorizonProblem now = problem.AtStep(later.Step - 1);

    /// <summary>The problem with the functions of the time at which the step begins.</summary>
    public FiniteHorizonProblem Now => now;

    private FiniteHorizonProblem Next => field ??= problem.AtStep(later.Step);

    /// <summary>How far a point is outside the box, as a share of its width; 0 if it is inside.</summary>
    public static double Beyond(Grid grid, double[] point)
    {
        double beyond = 0;
        foreach ((int k, Axis axis) in grid.Axes.Index())
        {
            double distance = axis.Periodic ? 0 : Math.Max(axis.From - point[k], point[k] - axis.To);
            beyond = Math.Max(beyond, distance / (axis.To - axis.From));
        }

        return beyond;
    }

    public Decision At(double[] x)
    {
        double[] values = new double[problem.Pairs.Count];
        double[] overshoots = new double[problem.Pairs.Count];
        for (int pair = 0; pair < values.Length; pair++)
        {
            cancellation.ThrowIfCancellationRequested();
            (values[pair], overshoots[pair]) = Prospect(x, pair);
        }

        double allowed = later.Overshoot is null ? 0 : Math.Max(0, overshoots[MinMax(overshoots)]);
        for (int pair = 0; pair < values.Length; pair++)
        {
            if (overshoots[pair] > allowed + Stage.Slack)
            {
                values[pair] = double.PositiveInfinity;
            }
        }

        int best = MinMax(values);
        (double maxStop, double minStop) = now.StopsAt(x);
        if (minStop < values[best])
        {
            return new Decision(ControlSolution.NoControl, minStop, Player.Min);
        }

        return maxStop > values[best]
            ? new Decision(ControlSolution.NoControl, maxStop, Player.Max)
            : new Decision(best, values[best], Stopper: null);
    }

    /// <summary>x + Δt·f(x, a).</summary>
    public double[] Foot(double[] x, int pair)
    {
        double[] foot = new double[x.Length];
        now.Rates(x, pair, foot);
        for (int k = 0; k < x.Length; k++)
        {
            foot[k] = x[k] + (problem.Horizon.Step * foot[k]);
        }

        return foot;
    }

    private (double Value, double Overshoot) Prospect(double[] x, int pair)
    {
        double cost = problem.Horizon.Step * now.CostAt(x, pair);
        double[] foot = Foot(x, pair);
        if (problem.Boundary is not null && !box.Contains(foot))
        {
            return (cost + (problem.Beta * Next.BoundaryAt(grid.Wrapped(foot))), Overshoot: 0);
        }

        double overshoot = Beyond(grid, foot);
        box.Confine(foot, foot);
        cell.MoveTo(foot);
        if (later.Overshoot is not null)
        {
            overshoot += cell.Interpolate(later.Overshoot);
        }

        return (cost + (problem.Beta * cell.Interpolate(later.V)), overshoot);
    }

    /// <summary>The pair that attains the min-max of a number for each pair.</summary>
    private int MinMax(double[] numbers) => PairTable.MinMax(numbers, problem.Replies);

    /// <summary>What the players do.</summary>
    /// <param name="Pair">Their controls, unless one of them stops.</param>
    /// <param name="Value">What that promises.</param>
    /// <param name="Stopper">Who stops, if anyone does.</param>
    public sealed record Decision(int Pair, double Value, Player? Stopper);
}
