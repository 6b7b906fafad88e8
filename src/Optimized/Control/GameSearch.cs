using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals Reference's <c>Bellman.MinMax</c> of c + β·I[V](foot) at a node, by <see cref="AlphaBeta"/>. Each thread has
/// its own search.
/// </summary>
internal sealed class GameSearch<TDimension>(Mesh mesh) : IGameSearch
    where TDimension : struct, IDimension
{
    /// <summary>Relative: what rounding can make of a tie.</summary>
    private const double Tie = 1e-14;

    private readonly FootReader<TDimension> reader = new(mesh.Grid, mesh.Pairs!);
    private readonly Option[]?[]? listed = mesh.Listed;
    private readonly int pairs = mesh.ControlCount;
    private readonly int replies = mesh.Scheme.Problem.Replies;
    private readonly double beta = mesh.Scheme.Beta;

    /// <summary>No plan is worth more: for minimum time, the controller can always give up.</summary>
    private readonly double worst = mesh.Scheme.IsTimed ? Scheme.Never : double.PositiveInfinity;

    private int here;
    private double leastCost;

    /// <summary>The node's options, if they are written out.</summary>
    private Option[]? options;

    private int Count => options?.Length ?? pairs;

    public void EnterLine(int origin) => reader.EnterLine(origin);

    [MethodImpl(Kernel.Hot)]
    public double Best(int node, double[] v, double bound, out int choice)
    {
        Enter(node);
        double limit = double.MinNative(bound, worst);
        double best = AlphaBeta.MinMax(new Stepped(this, v), Count, replies, limit, ref mesh.Hints[node]);
        choice = best < limit ? mesh.Hints[node] : INodeSearch.Leaves;
        return mesh.Scheme.Stored(best);
    }

    /// <remarks>The node's own value is 0 meanwhile, which drops it from each sum with no cancellation.</remarks>
    [MethodImpl(Kernel.Hot)]
    public double Relaxed(int node, double[] v, double bound)
    {
        Enter(node);
        double own = v[node];
        v[node] = 0;
        double limit = double.MinNative(bound, worst);
        double best = AlphaBeta.MinMax(new Solved(this, v), Count, replies, limit, ref mesh.Hints[node]);
        v[node] = own;
        return mesh.Scheme.Stored(best);
    }

    [MethodImpl(Kernel.Hot)]
    public double BestReply(int node, double[] v, ref int choice)
    {
        Enter(node);
        int first = choice - (choice % replies);
        double kept = ValueOf(choice, v);
        double greatest = kept;
        int best = choice;
        for (int other = first; other < first + replies; other++)
        {
            double value = ValueOf(other, v);
            if (value > greatest)
            {
                greatest = value;
                best = other;
            }
        }

        if (greatest > kept + (Tie * Math.Abs(kept)))
        {
            choice = best;
        }

        return mesh.Scheme.Stored(greatest);
    }

    public Extent RangeOfExits(int node)
    {
        Enter(node);
        Extent range = Extent.Empty;
        for (int pair = 0; pair < pairs; pair++)
        {
            if (reader.Overshoot(pair) > 0)
            {
                range = range.With(ValueOutside(pair));
            }
        }

        return range;
    }

    /// <remarks>Where the box has a boundary value, a foot outside it gives that.</remarks>
    [MethodImpl(Kernel.Hot)]
    public Stencil? StencilOf(int node, int choice, Span<int> corners, Span<double> weights)
    {
        Enter(node);
        if (choice == INodeSearch.Leaves)
        {
            return new Stencil(Count: 0, worst);
        }

        if (options is not null)
        {
            return options[choice].Write(corners, weights);
        }

        if (reader.Overshoot(choice) > 0)
        {
            return mesh.Scheme.IsConstrained ? null : new Stencil(Count: 0, ValueOutside(choice));
        }

        int count = corners.IsEmpty ? 0 : reader.WriteCorners(choice, beta, corners, weights);
        return new Stencil(count, CostOf(choice));
    }

    public bool IsInner(int node)
    {
        Enter(node);
        return options is null && reader.IsInner;
    }

    public int Choices(int node) => listed?[node]?.Length ?? pairs;

    public int ControlOf(int node, int choice) => listed?[node]?[choice].Control ?? choice;

    [MethodImpl(Kernel.Inline)]
    private void Enter(int node)
    {
        mesh.Cancellation.ThrowIfCancellationRequested();
        here = node;
        options = listed?[node];

        // A listed node may be visited from another line, where the reader cannot go.
        if (options is null)
        {
            reader.Enter(node);
            leastCost = mesh.Costs[node];
        }
    }

    [MethodImpl(Kernel.Inline)]
    private double CostOf(int pair) =>
        mesh.ExtraCosts is { } extra ? leastCost + extra[(here * pairs) + pair] : leastCost;

    [MethodImpl(Kernel.Inline)]
    private double ValueOf(int choice, double[] v)
    {
        if (options is not null)
        {
            return options[choice].Value(v);
        }

        if (reader.Overshoot(choice) > 0)
        {
            return ValueOutside(choice);
        }

        return double.MultiplyAddEstimate(beta, reader.Interpolate(choice, v), CostOf(choice));
    }

    /// <summary>Equals (c + β Σ_{j≠i} Pᵢⱼ Vⱼ)/(1 − βPᵢᵢ), given that Vᵢ is 0.</summary>
    [MethodImpl(Kernel.Inline)]
    private double SolvedValueOf(int choice, double[] v)
    {
        if (options is not null)
        {
            return options[choice].SolvedFor(here, v);
        }

        if (reader.Overshoot(choice) > 0)
        {
            return ValueOutside(choice);
        }

        double others = double.MultiplyAddEstimate(beta, reader.Interpolate(choice, v), CostOf(choice));
        return others / (1 - (beta * reader.OwnWeight(choice)));
    }

    /// <summary>Without a boundary value, leaving the box is the controller's loss, whoever brings it about.</summary>
    private double ValueOutside(int pair) =>
        mesh.Scheme.Horizon?.Boundary is null ? worst : Exit.Of(mesh.Scheme, mesh.Grid.Point(here), pair).Value;

    private readonly struct Stepped(GameSearch<TDimension> search, double[] v) : IChoiceValues
    {
        [MethodImpl(Kernel.Inline)]
        public double Of(int choice) => search.ValueOf(choice, v);
    }

    private readonly struct Solved(GameSearch<TDimension> search, double[] v) : IChoiceValues
    {
        [MethodImpl(Kernel.Inline)]
        public double Of(int choice) => search.SolvedValueOf(choice, v);
    }
}
