using StochasticGames.Control;
using StochasticGames.Grids;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Holds a control until the state is back among viable nodes. The path itself is followed, by the midpoint rule, so
/// nothing is interpolated across the edge of the viable set. This is not in the paper; docs/control.md says why.
/// </summary>
/// <param name="scheme">The scheme.</param>
/// <param name="excluded">The nodes that are not viable, as far as is known.</param>
/// <param name="cancellation">Stops a path.</param>
internal sealed class HeldControl(Scheme scheme, bool[] excluded, CancellationToken cancellation)
{
    /// <summary>In cells a step: a path that moves less has come to rest.</summary>
    private const double AtRest = 1e-6;

    /// <summary>
    /// A path may take this many steps for each node of the longest axis, and <see cref="SpareSteps"/> more.
    /// </summary>
    private const long StepsPerNode = 20;

    private const long SpareSteps = 100;

    private readonly Grid grid = scheme.Grid;
    private readonly Terrain? terrain = (scheme as MinimumTimeScheme)?.Terrain;
    private readonly long mostSteps = (StepsPerNode * scheme.Grid.Axes.Max(axis => axis.Nodes)) + SpareSteps;

    /// <summary>The option of holding the control a from the point x.</summary>
    /// <returns>Null if the path leaves the box, meets the obstacle, or enters a cell with no viable corner.</returns>
    public Option? From(double[] x, int a)
    {
        double cost = 0;
        double discount = 1;
        for (long step = 1; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] middle = Plus(x, scheme.F(x, a), scheme.Dt / 2);
            if (!grid.Contains(middle))
            {
                return null;
            }

            double[] rate = scheme.F(Confined(middle), a);
            double[] next = Plus(x, rate, scheme.Dt);
            if (!grid.Contains(next) || MeetsObstacle(x, next))
            {
                return null;
            }

            double stepCost = scheme.StepCost(x, a);
            cost += discount * stepCost;
            discount *= scheme.Beta;
            x = Confined(next);
            if (terrain is not null && terrain.Target.Contains(x))
            {
                return new Option(a, discount * Kruzhkov.AtTarget, Next: []) { Arrives = true };
            }

            List<Corner> corners = Interpolation.Weights(grid, next);
            List<Corner> viable = corners.FindAll(corner => !excluded[corner.Node]);
            if (viable.Count == 0)
            {
                return null;
            }

            if (viable.Count == corners.Count && AreInSight(x, corners))
            {
                return new Option(a, cost, SharedAmong(viable, discount));
            }

            if (IsAtRest(rate))
            {
                double costOfResting = discount * stepCost / (1 - scheme.Beta);
                return new Option(a, cost + costOfResting, Next: []);
            }

            if (step == mostSteps)
            {
                // A path that keeps to the edge is viable, but reaches no target.
                return scheme is MinimumTimeScheme
                    ? new Option(a, Kruzhkov.Never, Next: [])
                    : new Option(a, cost, SharedAmong(viable, discount));
            }
        }
    }

    /// <summary>The corners, with their weights scaled to add up to the discount.</summary>
    private static List<Corner> SharedAmong(List<Corner> corners, double discount)
    {
        double total = Interpolation.TotalWeight(corners);
        return corners.ConvertAll(corner => new Corner(corner.Node, discount * corner.Weight / total));
    }

    /// <summary>Rounding may leave a point just outside the box, where a formula need not be defined.</summary>
    private double[] Confined(double[] x)
    {
        double[] confined = grid.Wrapped(x);
        for (int k = 0; k < x.Length; k++)
        {
            confined[k] = Math.Clamp(confined[k], grid.Axes[k].From, grid.Axes[k].To);
        }

        return confined;
    }

    private bool IsAtRest(double[] rate)
    {
        double cells = 0;
        for (int k = 0; k < rate.Length; k++)
        {
            cells = Math.Max(cells, Math.Abs(rate[k]) * scheme.Dt / grid.Axes[k].Step);
        }

        return cells <= AtRest;
    }

    /// <summary>Whether the obstacle covers a corner of the point's cell, or cuts an edge at one.</summary>
    private bool IsByObstacle(double[] x) =>
        terrain?.Obstacle is { } obstacle
        && Interpolation.Weights(grid, x).Exists(corner => obstacle.Touched[corner.Node]);

    /// <summary>A step is searched for the obstacle only if an end is by it, or if it spans more than a cell.</summary>
    private bool MeetsObstacle(double[] from, double[] to)
    {
        if (terrain?.Obstacle is not { } obstacle)
        {
            return false;
        }

        bool mayMeet = IsByObstacle(from) || IsByObstacle(to) || terrain.Stages(from, to) > 1;
        return mayMeet && obstacle.Blocks(from, to, obstacle.SamplesPerCell);
    }

    private bool AreInSight(double[] x, List<Corner> corners) =>
        !IsByObstacle(x) || corners.TrueForAll(corner => terrain!.IsInSight(x, corner.Node));
}
