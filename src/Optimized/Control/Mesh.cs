using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Linear;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// A scheme with all of the user's functions tabulated: feet, costs, fixed nodes, and the value of leaving the box.
/// A <i>line</i> is a run of nodes along the last axis, which are contiguous in memory.
/// </summary>
internal sealed class Mesh
{
    /// <summary>In the units of <see cref="Workers"/>: one call of a user's function.</summary>
    private const long WorkPerCall = 8;

    /// <summary>In the same units: the search at a node, apart from its controls.</summary>
    private const int WorkPerNode = 16;

    private readonly INodeSearch?[] searches;
    private readonly Lock allocation = new();

    /// <summary>The least value of any control whose foot is outside the box.</summary>
    private readonly NodeTable leaving;

    private double[]? extraCosts;

    public Mesh(Scheme scheme, Workers workers)
    {
        Scheme = scheme;
        Grid = scheme.Grid;
        Workers = workers;
        Cancellation = workers.Cancellation;
        Length = Grid.Axes[Grid.Dimension - 1].Nodes;
        searches = new INodeSearch?[workers.Count];
        if (scheme.Problem.IsGame)
        {
            Pairs = new PairFeet(scheme.Problem, Grid, scheme.TimeStep);
            Pairs.Fill(scheme.Problem, workers);
            Reach = Pairs.Reach;
        }
        else
        {
            Feet = new FootTable(scheme, workers);
            Reach = Feet.Reach;
        }

        IsFixed = new bool[Grid.Count];
        Hints = Pairs is null ? [] : new int[Grid.Count];
        Given = new NodeTable(Grid.Count, scheme.IsTimed ? Scheme.AtTarget : 0);
        Costs = new NodeTable(Grid.Count, 0);
        leaving = new NodeTable(Grid.Count, scheme.IsTimed ? Scheme.Never : double.PositiveInfinity);

        int callsPerNode = scheme.IsTimed ? 1 : ControlCount;
        ValueRange = workers.Reduce(Lines, WorkPerCall * Grid.Count * callsPerNode, Tabulate, Extent.Union);
        if (scheme.IsTimed && ValueRange.Least > Scheme.AtTarget)
        {
            throw scheme.Terrain!.EmptyTarget(Cancellation);
        }

        HasHugeValues = scheme.Settings.Ordinary is { } costs && ValueRange.Span > MixedScales.Ratio * costs.Greatest;
        if (scheme.IsTimed || scheme.IsConstrained)
        {
            KeepViable(new Viability(this));
        }
    }

    /// <summary>
    /// The work on the line that starts at <paramref name="origin"/>, with a search that has entered it.
    /// </summary>
    public delegate void LineBody(INodeSearch search, int origin);

    /// <summary>The same, with a result.</summary>
    public delegate double LineValue(INodeSearch search, int origin);

    public Scheme Scheme { get; }

    public Grid Grid { get; }

    public Workers Workers { get; private set; }

    /// <summary>Once it is cancelled, the work at each node throws <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; private set; }

    /// <inheritdoc cref="Viability.Excluded"/>
    public bool[]? Excluded { get; private set; }

    /// <inheritdoc cref="Viability.Listed"/>
    public Option[]?[]? Listed { get; private set; }

    /// <inheritdoc cref="Viability.Edge"/>
    public int[] Edge { get; private set; } = [];

    /// <summary>The nodes of a line.</summary>
    public int Length { get; }

    public int Lines => Grid.Count / Length;

    /// <summary>In a game, the pairs of both players' controls.</summary>
    public int ControlCount => Scheme.Problem.Pairs.Count;

    /// <summary>Null in a game.</summary>
    public FootTable? Feet { get; }

    /// <summary>Null except in a game.</summary>
    public PairFeet? Pairs { get; }

    /// <summary>No corner of a step is more cells from its node along any axis.</summary>
    public int Reach { get; }

    public bool[] IsFixed { get; }

    /// <summary>In a game, the choice that last won at each node. The next search there begins with it.</summary>
    public int[] Hints { get; }

    /// <summary>V at the fixed nodes.</summary>
    public NodeTable Given { get; }

    /// <summary>Δt times each node's least cost.</summary>
    public NodeTable Costs { get; }

    /// <summary>What each control of each node costs more; null if the cost never depends on the control.</summary>
    public double[]? ExtraCosts => extraCosts;

    /// <summary>The constants between which the fixed point lies: a subsolution and a supersolution.</summary>
    public Extent ValueRange { get; private set; }

    /// <summary>Whether a value may be so large that its rounding would spoil an ordinary one.</summary>
    public bool HasHugeValues { get; }

    public IEnumerable<int> Targets => Lattice.Marked(IsFixed).Where(node => Given[node] == Scheme.AtTarget);

    private long Work => (long)Grid.Count * (WorkPerNode + ControlCount);

    /// <summary>The value of the choice <see cref="INodeSearch.Leaves"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public double ValueOfLeaving(int node) => leaving[node];

    public INodeSearch Search(int worker) => searches[worker] ??= NewSearch();

    public void IgnoreCancellation()
    {
        Workers = Workers.Uncancellable;
        Cancellation = CancellationToken.None;
    }

    /// <summary>Runs the body on every line, in parallel.</summary>
    public void EachLine(LineBody body) => Workers.For(Lines, Work, (worker, first, end) =>
        {
            INodeSearch search = Search(worker);
            for (int line = first; line < end; line++)
            {
                search.EnterLine(line * Length);
                body(search, line * Length);
            }
        });

    /// <summary>The least of the lines' values, which are found in parallel.</summary>
    public double LeastOverLines(LineValue value)
    {
        double[] values = new double[Lines];
        EachLine((search, origin) => values[origin / Length] = value(search, origin));
        return values.Min();
    }

    /// <summary>Writes the given values at the fixed nodes.</summary>
    [MethodImpl(Kernel.Hot)]
    public void SetFixed(double[] v)
    {
        for (int node = 0; node < v.Length; node++)
        {
            if (IsFixed[node])
            {
                v[node] = Given[node];
            }
        }
    }

    private INodeSearch NewSearch()
    {
        if (Pairs is not null)
        {
            return GameSearch();
        }

        return Listed is null ? TunedSearch() : new ListedSearch(this, Listed, TunedSearch());
    }

    private IGameSearch GameSearch() =>
        Grid.Dimension switch
        {
            1 => new GameSearch<Dimensions.One>(this),
            2 => new GameSearch<Dimensions.Two>(this),
            3 => new GameSearch<Dimensions.Three>(this),
            _ => new GameSearch<Dimensions.Many>(this),
        };

    private INodeSearch TunedSearch() =>
        Grid.Dimension switch
        {
            1 => new NodeSearch<Dimensions.One>(this),
            2 => new NodeSearch<Dimensions.Two>(this),
            3 => new NodeSearch<Dimensions.Three>(this),
            4 => new NodeSearch<Dimensions.Four>(this),
            _ => new NodeSearch<Dimensions.Many>(this),
        };

    /// <summary>Under a state constraint a node that is not viable is fixed at 0, which no other node reads.</summary>
    private void KeepViable(Viability viability)
    {
        Excluded = viability.Excluded;
        Listed = viability.Listed;
        Edge = viability.Edge;
        Array.Clear(searches);
        if (!Scheme.IsConstrained)
        {
            return;
        }

        Excluded?.CopyTo(IsFixed, 0);

        // A held control pays costs between the nodes, which may lie beyond those at the nodes.
        foreach (Option option in Edge.SelectMany(node => Listed![node]!))
        {
            ValueRange = ValueRange.With(option.Cost / (1 - option.Discount));
        }
    }

    /// <returns>The lines' part of <see cref="ValueRange"/>.</returns>
    [MethodImpl(Kernel.Hot)]
    private Extent Tabulate(int worker, int firstLine, int endLine)
    {
        Scheme scheme = Scheme;
        INodeSearch search = Search(worker);
        int lastAxis = Grid.Dimension - 1;
        double[] coordinates = Grid.Coordinates[lastAxis].Value;
        double[] costs = new double[scheme.IsTimed ? 0 : ControlCount];
        Extent range = Extent.Empty.With(0);
        for (int origin = firstLine * Length; origin < endLine * Length; origin += Length)
        {
            double[] x = Grid.Point(origin);
            search.EnterLine(origin);
            for (int node = origin; node < origin + Length; node++)
            {
                Cancellation.ThrowIfCancellationRequested();
                x[lastAxis] = coordinates[node - origin];
                if (scheme.Fixed(node, x) is { } given)
                {
                    IsFixed[node] = true;
                    Given[node] = given;
                    range = range.With(given);
                }
                else if (!scheme.IsTimed)
                {
                    range = Extent.Union(range, TabulateCosts(node, x, costs));
                    range = Extent.Union(range, TabulateLeaving(search, node, x));
                }
            }
        }

        return range;
    }

    /// <returns>What the node's least and greatest cost add up to if they are paid for ever.</returns>
    [MethodImpl(Kernel.Inline)]
    private Extent TabulateCosts(int node, double[] x, double[] costs)
    {
        InfiniteHorizonProblem problem = Scheme.Horizon!;
        double timeStep = Scheme.TimeStep;
        Extent extent = Extent.Empty;
        for (int control = 0; control < costs.Length; control++)
        {
            Cancellation.ThrowIfCancellationRequested();
            costs[control] = timeStep * problem.CostAt(x, control);
            extent = extent.With(costs[control]);
        }

        Costs[node] = extent.Least;
        if (extent.Span > 0)
        {
            double[] extra = extraCosts ?? AllocateExtraCosts();
            for (int control = 0; control < costs.Length; control++)
            {
                extra[(node * costs.Length) + control] = costs[control] - extent.Least;
            }
        }

        double horizon = 1 / (1 - Scheme.Beta);
        return new Extent(horizon * extent.Least, horizon * extent.Greatest);
    }

    /// <returns>The value of leaving, if the node can.</returns>
    [MethodImpl(Kernel.Inline)]
    private Extent TabulateLeaving(INodeSearch search, int node, double[] x)
    {
        if (Scheme.IsConstrained || search.IsInner(node))
        {
            return Extent.Empty;
        }

        if (search is IGameSearch game)
        {
            return game.RangeOfExits(node);
        }

        double value = Exit.Cheapest(Scheme, search, node, x).Value;
        leaving[node] = value;
        return double.IsFinite(value) ? new Extent(value, value) : Extent.Empty;
    }

    private double[] AllocateExtraCosts()
    {
        lock (allocation)
        {
            long count = (long)Grid.Count * ControlCount;

            // More than one array can hold is refused like more than the memory can.
            bool fitsAnArray = count <= Array.MaxLength;
            Grid.RequireMemory(
                fitsAnArray
                    ? ControlSettings.LeastBytesPerNode + (sizeof(double) * ControlCount)
                    : double.MaxValue / count,
                MemoryFactor.Controls(ControlCount)
            );
            return extraCosts ??= new double[count];
        }
    }
}
