using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// The target and the obstacle of a minimum-time problem on one grid: which nodes they hold, and where a straight step
/// meets them. A <i>stand-in</i> is a node that counts as a target for a piece of it that lies between the nodes.
/// </summary>
internal sealed class Terrain
{
    /// <summary>
    /// Only a step round a periodic axis, at a singular speed, passes so many cells more than an axis has.
    /// </summary>
    private const int MostExtraCells = 1000;

    /// <summary>
    /// In cells: no part of the target is further from one of its nodes, seen from where a step enters a cell.
    /// </summary>
    private const int TargetMargin = 3;

    /// <summary>How finely a step is searched for a target that can only be sampled.</summary>
    private const int TargetSamplesPerCell = 32;

    private readonly MinimumTimeProblem problem;
    private readonly HashSet<int> standIns;
    private readonly double mostStages;

    /// <summary>
    /// The regions on the problem's own grid or on another over the same box, as yet without stand-ins.
    /// </summary>
    public Terrain(MinimumTimeProblem problem, Grid grid, CancellationToken cancellation)
        : this(problem, grid, ObstacleOf(problem, grid, cancellation), standIns: []) { }

    private Terrain(MinimumTimeProblem problem, Grid grid, Obstacle? obstacle, HashSet<int> standIns)
    {
        this.problem = problem;
        this.standIns = standIns;
        Grid = grid;
        Target = Shape.Of(problem.Target, grid);
        Obstacle = obstacle;
        mostStages = grid.Axes.Max(axis => axis.Nodes) + MostExtraCells;
    }

    public Grid Grid { get; }

    public Shape Target { get; }

    public Obstacle? Obstacle { get; }

    /// <summary>The nodes from which a step may meet the target within a cell; null unless steps are long.</summary>
    public bool[]? NearTarget { get; private set; }

    /// <summary>The same regions, ready for steps to be walked through them.</summary>
    /// <param name="nodes">The stand-ins.</param>
    /// <param name="hasLongSteps">Whether a step may span several cells, and so jump over the target.</param>
    /// <param name="cancellation">Stops the search for the target's nodes.</param>
    public Terrain WithStandIns(IEnumerable<int> nodes, bool hasLongSteps, CancellationToken cancellation)
    {
        var terrain = new Terrain(problem, Grid, Obstacle, [.. nodes]);
        if (hasLongSteps)
        {
            bool[] isTarget = new bool[Grid.Count];
            foreach (int node in terrain.TargetNodes(cancellation))
            {
                isTarget[node] = true;
            }

            terrain.NearTarget = Grid.Widened(isTarget, TargetMargin, cancellation);
        }

        return terrain;
    }

    /// <summary>Whether a node is in the obstacle.</summary>
    public bool IsCovered(int node) => Obstacle is not null && Obstacle.Covered[node];

    public bool IsInObstacle(double[] point) => Obstacle is not null && Obstacle.Shape.Contains(point);

    /// <inheritdoc cref="Obstacle.Links"/>
    public bool Links(int from, int to) => Obstacle is null || Obstacle.Links(from, to);

    /// <inheritdoc cref="Obstacle.Hides"/>
    public bool Hides(int from, int node) => Obstacle is not null && Obstacle.Hides(from, node);

    /// <inheritdoc cref="Obstacle.IsInSight"/>
    public bool IsInSight(ReadOnlySpan<double> point, int corner) =>
        Obstacle is null || Obstacle.IsInSight(point, corner);

    /// <summary>Whether the node at x is a stand-in, or in the target and outside the obstacle.</summary>
    public bool IsTarget(int node, ReadOnlySpan<double> x)
    {
        if (standIns.Count > 0 && standIns.Contains(node))
        {
            return true;
        }

        return !IsCovered(node) && problem.Target(x);
    }

    public bool IsTarget(int node)
    {
        Span<double> x = stackalloc double[Grid.Dimension];
        Grid.Locate(node, x);
        return IsTarget(node, x);
    }

    public IEnumerable<int> TargetNodes(CancellationToken cancellation)
    {
        for (int node = 0; node < Grid.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsTarget(node))
            {
                yield return node;
            }
        }
    }

    /// <summary>The refusal of a target without a node. It suggests other nodes only where they could help.</summary>
    public InvalidInputException EmptyTarget(CancellationToken cancellation)
    {
        List<double[]> points = Target.PointsAwayFrom(_ => false, cancellation);
        if (points.Count == 0 && Target is EnclosedShape)
        {
            return new InvalidInputException("'target' contains no node, nor any other point of the box");
        }

        if (points.Count > 0 && points.TrueForAll(IsInObstacle))
        {
            return new InvalidInputException("'target' contains no node outside the obstacle, which covers it");
        }

        return new InvalidInputException(
            "'target' contains no node outside the obstacle; make it larger than a cell, "
                + "or choose 'nodes' so that one falls inside it"
        );
    }

    /// <summary>Into how many stages of at most a cell a step falls.</summary>
    public double Stages(ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        Math.Ceiling(Target.Cells(from, to) - Box.Snap);

    /// <summary>Walks the step from the node at x to its foot, a stage at a time, along the nearest nodes.</summary>
    public Passage Pass(int node, ReadOnlySpan<double> x, ReadOnlySpan<double> foot)
    {
        double stages = Stages(x, foot);
        if (stages <= 1)
        {
            return new Passage(node);
        }

        bool mayArrive = NearTarget is not null && (standIns.Count > 0 || MayMeetTarget(x, foot));
        if (Obstacle is null && !mayArrive)
        {
            return new Passage(node);
        }

        Span<double> from = stackalloc double[x.Length];
        Span<double> to = stackalloc double[x.Length];
        x.CopyTo(from);
        for (int stage = 1; stage <= mostStages; stage++)
        {
            Shape.Blend(x, foot, stage / stages, to);
            if (mayArrive && ArrivesInSight(node, from, to))
            {
                return new Passage(node, Arrival: stage / stages);
            }

            if (stage == stages)
            {
                return new Passage(node);
            }

            int next = Grid.Nearest(to);
            if (!Links(node, next))
            {
                return new Passage(node, IsBlocked: true);
            }

            node = next;
            to.CopyTo(from);
        }

        return new Passage(node, IsBlocked: Obstacle is not null);
    }

    /// <summary>The first point of the target that a step from anywhere meets, to within a cell, or null.</summary>
    public double[]? FirstArrival(ReadOnlySpan<double> x, ReadOnlySpan<double> foot)
    {
        double stages = Math.Max(1, Stages(x, foot));
        Span<double> from = stackalloc double[x.Length];
        Span<double> to = stackalloc double[x.Length];
        for (int stage = 1; stage <= Math.Min(stages, mostStages); stage++)
        {
            Shape.Blend(x, foot, (stage - 1) / stages, from);
            Shape.Blend(x, foot, stage / stages, to);
            bool mayArrive = NearTarget is null || NearTarget[Grid.Nearest(from)];
            if (mayArrive && Arrival(from, to) is { } point)
            {
                return point;
            }
        }

        return null;
    }

    private static Obstacle? ObstacleOf(MinimumTimeProblem problem, Grid grid, CancellationToken cancellation) =>
        problem.Obstacle is null ? null : new Obstacle(problem.Obstacle, grid, cancellation);

    /// <summary>Allows for rounding, by which a step can miss a target that is a single node.</summary>
    private bool MayMeetTarget(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        Span<double> low = stackalloc double[from.Length];
        Span<double> high = stackalloc double[from.Length];
        for (int k = 0; k < from.Length; k++)
        {
            double margin = 2 * Box.Snap * Grid.Axes[k].Step;
            low[k] = Math.Min(from[k], to[k]) - margin;
            high[k] = Math.Max(from[k], to[k]) + margin;
        }

        return Target.MayMeet(low, high);
    }

    /// <summary>Whether a stage that starts by a node meets the target at a point that the node can see.</summary>
    private bool ArrivesInSight(int node, ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        NearTarget![node] && Arrival(from, to) is { } point && IsInSight(point, node);

    /// <summary>Where one stage meets the target, or null.</summary>
    private double[]? Arrival(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        if (Target.Contains(to))
        {
            return [.. to];
        }

        double[]? point = Target.OnGridLine(from, to) ?? Target.Between(from, to, TargetSamplesPerCell);
        if (point is not null)
        {
            return point;
        }

        // A long step cannot aim between the nodes, so for it the cell of a stand-in will do.
        bool passesStandIn = NearTarget is not null && standIns.Contains(Grid.Nearest(to)) && Grid.Contains([.. to]);
        return passesStandIn ? [.. to] : null;
    }
}
