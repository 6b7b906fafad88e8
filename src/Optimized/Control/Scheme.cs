using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The semi-Lagrangian scheme on one grid, in the one form that both kinds of problem share:
/// <code>Vᵢ = min(min over a of {Δt·g + β·I[V](xᵢ + Δt·f)}, the value of leaving the box),</code>
/// with some nodes fixed. For minimum time g = 0 and V = −exp(−μT): the paper's variable less 1, which keeps its digits
/// as T grows.
/// </summary>
internal sealed class Scheme
{
    /// <summary>V for the time 0.</summary>
    public const double AtTarget = -1;

    /// <summary>V for an infinite time.</summary>
    public const double Never = 0;

    private const int LeastNodesOnAnAxis = 3;

    public Scheme(ControlSettings settings)
        : this(settings, settings.Grid, settings.TimeStep, settings.Terrain) { }

    private Scheme(ControlSettings settings, Grid grid, double timeStep, Terrain? terrain)
    {
        Settings = settings;
        Grid = grid;
        TimeStep = timeStep;
        Terrain = terrain;
        Horizon = settings.Problem as InfiniteHorizonProblem;
        Beta = Math.Exp(-settings.Rate * timeStep);
    }

    public ControlSettings Settings { get; }

    public ControlProblem Problem => Settings.Problem;

    /// <summary>The problem, if it has an infinite horizon.</summary>
    public InfiniteHorizonProblem? Horizon { get; }

    /// <summary>The target and the obstacle on this grid, if the problem is one of minimum time.</summary>
    public Terrain? Terrain { get; }

    public Grid Grid { get; }

    public double TimeStep { get; }

    /// <summary>The discount over one step.</summary>
    public double Beta { get; }

    public bool IsTimed => Horizon is null;

    /// <summary>Whether this is an infinite-horizon problem whose state must stay in the box.</summary>
    public bool IsConstrained => Horizon is { Boundary: null };

    /// <summary>The paper's variable less V.</summary>
    public double Offset => IsTimed ? 1 : 0;

    /// <summary>V at a node where it is given; otherwise null.</summary>
    public double? Fixed(int node, ReadOnlySpan<double> x)
    {
        if (Terrain is null)
        {
            bool hasBoundaryValue = Horizon!.Boundary is not null && Grid.IsBoundary(node);
            return hasBoundaryValue ? Horizon.BoundaryAt(x) : null;
        }

        if (Terrain.IsTarget(node, x))
        {
            return AtTarget;
        }

        return Terrain.IsCovered(node) ? Never : null;
    }

    /// <summary>Δt·g(x, a).</summary>
    public double StepCost(ReadOnlySpan<double> x, int control) =>
        Horizon is null ? 0 : TimeStep * Horizon.CostAt(x, control);

    /// <summary>A computed V as it is stored: a time so long that V is close to underflow counts as infinite.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Stored(double v) => IsTimed && v > -ControlSettings.Faintest ? Never : v;

    /// <summary>
    /// V as users see it: in the paper's variable, and with a large constant where the cost is infinite.
    /// </summary>
    public double[] Shown(double[] v, bool[]? excluded)
    {
        if (!IsTimed && excluded is null)
        {
            return v;
        }

        double[] shown = new double[v.Length];
        for (int node = 0; node < v.Length; node++)
        {
            shown[node] = IsConstrained && excluded![node] ? Settings.Infeasible : v[node] + Offset;
        }

        return shown;
    }

    /// <summary>The coarse mesh of Algorithm 4, with the time step scaled alike.</summary>
    /// <param name="ratio">How many times wider its cells are.</param>
    /// <param name="targets">This grid's target nodes.</param>
    /// <param name="cancellation">Stops the search for the coarse target.</param>
    public Scheme Coarser(int ratio, IEnumerable<int> targets, CancellationToken cancellation)
    {
        var grid = new Grid(Grid.Axes.Select(axis => Coarser(axis, ratio)));
        Terrain? terrain = IsTimed ? CoarseTerrain(grid, targets, cancellation) : null;
        return new Scheme(Settings, grid, TimeStep * grid.Step / Grid.Step, terrain);
    }

    private static Axis Coarser(Axis axis, int ratio)
    {
        int cells = (axis.Cells + ratio - 1) / ratio;
        int nodes = axis.Periodic ? cells : cells + 1;
        return axis with { Nodes = Math.Max(LeastNodesOnAnAxis, nodes) };
    }

    /// <summary>The cell's heaviest corner outside the obstacle; if there is none, its heaviest of all.</summary>
    private static int HeaviestFreeCorner(Cell cell, Terrain terrain)
    {
        int best = 0;
        for (int c = 1; c < cell.Count; c++)
        {
            bool isFree = !terrain.IsCovered(cell.Nodes[c]);
            bool isBestFree = !terrain.IsCovered(cell.Nodes[best]);
            if (isFree == isBestFree ? cell.Weights[c] > cell.Weights[best] : isFree)
            {
                best = c;
            }
        }

        return cell.Nodes[best];
    }

    /// <summary>If no coarse node is in the target, those nearest to the fine target's nodes stand in for it.</summary>
    private Terrain CoarseTerrain(Grid grid, IEnumerable<int> targets, CancellationToken cancellation)
    {
        var terrain = new Terrain((MinimumTimeProblem)Problem, grid, cancellation);
        HashSet<int> standIns = [];
        if (!terrain.TargetNodes(cancellation).Any())
        {
            var cell = new Cell(grid);
            foreach (int target in targets)
            {
                cell.MoveTo(Grid.Point(target));
                standIns.Add(HeaviestFreeCorner(cell, terrain));
            }
        }

        return terrain.WithStandIns(standIns, Settings.HasLongSteps, cancellation);
    }
}
