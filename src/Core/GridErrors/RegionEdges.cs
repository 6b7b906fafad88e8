using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

/// <summary>
/// The errors of a minimum time that come from edges between the nodes. They are measured on one grid, with no
/// extrapolation.
/// </summary>
internal sealed class RegionEdges(MinimumTimeProblem problem, ControlSolution solution)
{
    /// <summary>Finds an edge to within a billionth of a step.</summary>
    private const int Halvings = 30;

    /// <summary>The edge is the same on two grids if it is so to within this share of a step.</summary>
    private const double SameEdge = 1e-3;

    private readonly Grid grid = problem.Grid;

    /// <summary>
    /// The time that the nodes still give where the path from a point enters the target, and the true time is 0.
    /// </summary>
    /// <param name="x">The point.</param>
    /// <param name="other">
    /// The problem on another grid. An edge that moves with the grid is none of the continuous problem.
    /// </param>
    public double TargetGap(double[] x, MinimumTimeProblem other)
    {
        Trajectory path = solution.Follow(x);
        if (path.End != TrajectoryEnd.Target || path.Points.Count < 2)
        {
            return 0;
        }

        double[] from = [.. path.Points[^2].State];
        double[] to = Unwrapped([.. path.Points[^1].State], from);
        Shape target = Shape.Of(problem.Target, grid);
        if (!target.Contains(to))
        {
            return 0;
        }

        double outside = 0;
        double inside = 1;
        for (int k = 0; k < Halvings; k++)
        {
            double middle = (outside + inside) / 2;
            if (target.Contains(Along(middle)))
            {
                inside = middle;
            }
            else
            {
                outside = middle;
            }
        }

        Shape otherTarget = Shape.Of(other.Target, grid);
        bool isFixed =
            !otherTarget.Contains(Along(inside - SameEdge))
            && otherTarget.Contains(Along(Math.Min(1, inside + SameEdge)));
        return isFixed ? TimeOfNodes(Along(inside)) : 0;

        double[] Along(double share) => [.. from.Zip(to, (start, end) => double.Lerp(start, end, share))];
    }

    /// <summary>
    /// A point beside an obstacle takes the time of the corners in its sight, as if it lay among them. What it loses by
    /// that is the change over the same distance on their other side.
    /// </summary>
    public double BesideObstacle(double[] x)
    {
        if (solution.Settings?.Terrain?.Obstacle is not { } obstacle)
        {
            return 0;
        }

        double[] point = grid.Wrapped(x);
        List<(int Node, double Weight)> corners = grid.Corners(point);
        int hidden = corners.RemoveAll(corner => !obstacle.IsInSight(point, corner.Node));
        if (hidden == 0 || corners.Count == 0)
        {
            return 0;
        }

        double weight = corners.Sum(corner => corner.Weight);
        double[] mirrored = [.. point];
        foreach ((int node, double share) in corners)
        {
            double[] corner = Unwrapped(grid.Point(node), point);
            for (int k = 0; k < point.Length; k++)
            {
                mirrored[k] += 2 * (corner[k] - point[k]) * share / weight;
            }
        }

        double change = grid.Contains(mirrored)
            ? Math.Abs(solution.ValueAt(mirrored) - solution.ValueAt(x))
            : double.NaN;

        // A passage one node wide has no other side. By default a time step is the least time across a cell.
        return double.IsFinite(change) ? change : solution.TimeStep;
    }

    private double TimeOfNodes(double[] x)
    {
        if (!grid.Contains(x))
        {
            return 0;
        }

        List<(int Node, double Weight)> corners = grid.Corners(x);
        corners.RemoveAll(corner => !double.IsFinite(solution.Values[corner.Node]));
        double time = corners.Sum(corner => corner.Weight * solution.Values[corner.Node]);
        return corners.Count == 0 ? 0 : time / corners.Sum(corner => corner.Weight);
    }

    /// <summary>The same point, moved by whole periods to lie near another.</summary>
    private double[] Unwrapped(double[] point, double[] near)
    {
        double[] moved = [.. point];
        foreach ((int k, Axis axis) in grid.Axes.Index())
        {
            double period = axis.To - axis.From;
            moved[k] += axis.Periodic ? period * Math.Round((near[k] - point[k]) / period) : 0;
        }

        return moved;
    }
}
