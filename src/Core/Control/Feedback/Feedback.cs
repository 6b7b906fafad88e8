using System.Collections.Immutable;
using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Reads a finished solve between the nodes, for the public members of <see cref="ControlSolution"/>. It steps and
/// interpolates as the engines do, but no engine computes a value or a policy through anything in this folder.
/// </summary>
internal sealed class Feedback
{
    /// <summary>V in the target, where T = 0.</summary>
    public const double AtTarget = -1;

    /// <summary>A value within this factor of <see cref="ControlSettings.Infeasible"/> is taken for it.</summary>
    private const double InfeasibleLeeway = 10;

    private readonly bool[]? excluded;

    /// <param name="settings">The problem, with its time step and rate.</param>
    /// <param name="v">The value at each node; for minimum time, −exp(−μT).</param>
    /// <param name="excluded">The nodes that are not viable, those in the obstacle among them; null if all are.</param>
    public Feedback(ControlSettings settings, double[] v, bool[]? excluded)
    {
        this.excluded = excluded;
        Settings = settings;
        V = v;
        Horizon = settings.Problem as InfiniteHorizonProblem;
        Timed = settings.Problem as MinimumTimeProblem;
        Beta = Math.Exp(-settings.Rate * settings.TimeStep);
    }

    public ControlSettings Settings { get; }

    public Grid Grid => Settings.Grid;

    /// <summary>The problem, if it has an infinite horizon.</summary>
    public InfiniteHorizonProblem? Horizon { get; }

    /// <summary>The problem, if it is one of minimum time.</summary>
    public MinimumTimeProblem? Timed { get; }

    /// <summary>The discount over one step.</summary>
    public double Beta { get; }

    /// <summary>The value at each node; for minimum time, −exp(−μT).</summary>
    public double[] V { get; }

    /// <summary>
    /// The feedback of a fixed point of <see cref="IControlSolver.Apply"/>, which a user's solver found.
    /// </summary>
    public static Feedback OfFixedPoint(ControlProblem problem, double[] fixedPoint)
    {
        var settings = new ControlSettings(problem);
        if (settings.Terrain is { } terrain)
        {
            double[] v = Array.ConvertAll(fixedPoint, kruzhkov => kruzhkov - 1);
            return new Feedback(settings, v, terrain.Obstacle?.Covered);
        }

        if (problem is InfiniteHorizonProblem { Boundary: not null })
        {
            return new Feedback(settings, fixedPoint, excluded: null);
        }

        bool[] isInfeasible = Array.ConvertAll(fixedPoint, value => value >= settings.Infeasible / InfeasibleLeeway);
        return new Feedback(settings, fixedPoint, isInfeasible);
    }

    /// <summary>Whether a node is not viable.</summary>
    public bool IsExcluded(int node) => excluded is not null && excluded[node];

    /// <summary>How many of a cell's corners are not viable.</summary>
    public int CountExcluded(Cell cell) => cell.CountOf(excluded);

    /// <summary>Δt times the running cost; 0 for minimum time.</summary>
    public double StepCost(ReadOnlySpan<double> x, int control) =>
        Horizon is null ? 0 : Settings.TimeStep * Horizon.CostAt(x, control);

    /// <summary>The value at a point, from those that are reported at the nodes; infinite if it has none.</summary>
    public double ValueAt(ImmutableArray<double> values, ReadOnlySpan<double> point)
    {
        List<(int Node, double Weight)> corners = Grid.Corners(point);
        double[] x = Grid.Wrapped(point.ToArray());
        if (Timed is not null)
        {
            return TimeAt(values, x, corners);
        }

        if (IsAtEdge(corners))
        {
            // Only a path from the point itself tells on which side of the edge it is.
            return new Steering(this).Best(x)?.Value ?? double.PositiveInfinity;
        }

        return MeanOfFinite(values, corners);
    }

    /// <summary>Whether a point is in the target, or on a boundary that has a value.</summary>
    public bool HasEnded(ReadOnlySpan<double> point)
    {
        if (Timed is not null)
        {
            return Timed.Target(Grid.Wrapped(point.ToArray()));
        }

        return Horizon!.Boundary is not null && Grid.Corners(point).TrueForAll(corner => Grid.IsBoundary(corner.Node));
    }

    /// <summary>The best control at each node, or <see cref="ControlSolution.NoControl"/>.</summary>
    public int[] Policy()
    {
        var steering = new Steering(this);
        int[] policy = new int[V.Length];
        for (int node = 0; node < policy.Length; node++)
        {
            double[] x = Grid.Point(node);
            Move? move = HasEnded(x) ? null : steering.Best(x);
            policy[node] = move?.Control ?? ControlSolution.NoControl;
        }

        return policy;
    }

    /// <summary>The mean over the corners with a finite value; infinite unless they have half of the weight.</summary>
    private static double MeanOfFinite(ImmutableArray<double> values, List<(int Node, double Weight)> corners)
    {
        double wholeWeight = 0;
        double finiteWeight = 0;
        double sum = 0;
        foreach ((int node, double weight) in corners)
        {
            wholeWeight += weight;
            if (double.IsFinite(values[node]))
            {
                finiteWeight += weight;
                sum += weight * values[node];
            }
        }

        if (finiteWeight == 0 || finiteWeight < wholeWeight / 2)
        {
            return double.PositiveInfinity;
        }

        return sum / finiteWeight;
    }

    /// <summary>
    /// Whether the edge of the viable set runs through a cell: a corner outside the obstacle is not viable.
    /// </summary>
    private bool IsAtEdge(List<(int Node, double Weight)> corners)
    {
        foreach ((int node, _) in corners)
        {
            bool isInObstacle = Settings.Terrain is { } terrain && terrain.IsCovered(node);
            if (IsExcluded(node) && !isInObstacle)
            {
                return true;
            }
        }

        return false;
    }

    private double TimeAt(ImmutableArray<double> times, double[] x, List<(int Node, double Weight)> corners)
    {
        if (Timed!.Obstacle is { } obstacle && obstacle(x))
        {
            return double.PositiveInfinity;
        }

        if (Timed.Target(x))
        {
            return 0;
        }

        corners.RemoveAll(corner => !Settings.Terrain!.IsInSight(x, corner.Node));
        if (corners.Count == 0 || IsAtEdge(corners))
        {
            Move? move = new Steering(this).Best(x);
            if (move is { Value: < 0 } && IsSure(times, move))
            {
                return -Math.Log(-move.Value) / Settings.Rate;
            }
        }

        return MeanOfFinite(times, corners);
    }

    /// <summary>Whether a move ends at the target, or among viable nodes from which it is reached.</summary>
    private bool IsSure(ImmutableArray<double> times, Move move) =>
        move.Arrives
        || Grid.Corners(move.End).TrueForAll(corner => !IsExcluded(corner.Node) && double.IsFinite(times[corner.Node]));
}
