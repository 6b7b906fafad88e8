using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StochasticGames.Control;
using static StochasticGames.Optimized.Control.FootRow;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals min over a of c + β·I[V](foot) at a node, as in Reference's <c>Bellman.T</c> and <c>GaussSeidel</c>. It reads
/// a cell's corners once for all controls that land there, and blends them for four controls at a time. A group of
/// controls is skipped if even its cell's least corner could not win. Each thread has its own search, for the scratch
/// space.
/// </summary>
internal sealed class NodeSearch<TDimension>(Mesh mesh) : INodeSearch
    where TDimension : struct, IDimension
{
    /// <summary>The value of a corner outside the box, so that any foot that gives it weight loses.</summary>
    private const double ValueOutside = 1e200;

    /// <summary>Stands for the own corner where the node is not a corner of the cell, or is not solved for.</summary>
    private const int NoCorner = -1;

    /// <summary>
    /// Keeps two threads' scratch arrays off one cache line, and lets eight corners be read in any dimension.
    /// </summary>
    private const int Padding = 16;

    private readonly FootTable feet = mesh.Feet!;
    private readonly int[] strides = mesh.Grid.Strides;
    private readonly int[] nodes = [.. mesh.Grid.Axes.Select(axis => axis.Nodes)];
    private readonly double beta = mesh.Scheme.Beta;
    private readonly int reach = mesh.Reach;
    private readonly int controls = mesh.ControlCount;
    private readonly int runTimeDimension = mesh.Grid.Dimension;
    private readonly bool isTimed = mesh.Scheme.IsTimed;

    /// <summary>The node's index along each axis.</summary>
    private readonly int[] index = new int[mesh.Grid.Dimension + Padding];

    /// <summary>The node at each corner of a cell, or <see cref="Lattice.None"/>.</summary>
    private readonly int[] cornerNodes = new int[(1 << mesh.Grid.Dimension) + Padding];

    private readonly double[] cornerValues = new double[(1 << mesh.Grid.Dimension) + Padding];
    private readonly Block[] blends = new Block[1 << mesh.Grid.Dimension];
    private int origin;
    private bool isInnerLine;

    private int D => TDimension.Count > 0 ? TDimension.Count : runTimeDimension;

    private ref readonly FootRow Row => ref feet.At(index.AsSpan(0, D));

    public void EnterLine(int origin)
    {
        this.origin = origin;
        isInnerLine = true;
        for (int k = 0; k < D - 1; k++)
        {
            index[k] = origin / strides[k] % nodes[k];
            isInnerLine &= index[k] >= reach && index[k] < nodes[k] - reach;
        }
    }

    [MethodImpl(Kernel.Hot)]
    public double Best(int node, double[] v, double bound, out int choice) =>
        Minimize(node, v, bound, solvesForSelf: false, out choice);

    [MethodImpl(Kernel.Hot)]
    public double Relaxed(int node, double[] v, double bound) => Minimize(node, v, bound, solvesForSelf: true, out _);

    /// <remarks>With no room for corners, it only finds out whether the foot is in the box.</remarks>
    [MethodImpl(Kernel.Hot)]
    public Stencil? StencilOf(int node, int choice, Span<int> corners, Span<double> weights)
    {
        if (choice == INodeSearch.Leaves)
        {
            return new Stencil(Count: 0, mesh.ValueOfLeaving(node));
        }

        Enter(node);
        ref readonly FootRow row = ref Row;
        int group = 0;
        while (row.EndSlot(group) <= choice)
        {
            group += RecordLength(D);
        }

        FindCorners(row, group);
        int count = 0;
        for (int c = 0; c < 1 << D; c++)
        {
            double weight = beta;
            for (int k = 0; k < D; k++)
            {
                double share = row.Share(choice, k, D);
                weight *= Kernel.HasBit(c, k) ? share : 1 - share;
            }

            if (weight > 0 && cornerNodes[c] == Lattice.None)
            {
                return null;
            }

            if (weight > 0 && count < corners.Length)
            {
                corners[count] = cornerNodes[c];
                weights[count] = weight;
                count++;
            }
        }

        double extraCost = mesh.ExtraCosts?[(node * controls) + row.Control(choice)] ?? 0;
        return new Stencil(count, mesh.Costs[node] + extraCost);
    }

    public bool IsInner(int node) => Enter(node);

    public int Choices(int node)
    {
        Enter(node);
        return Row.Shares.Length / D;
    }

    public int ControlOf(int node, int choice)
    {
        Enter(node);
        return Row.Control(choice);
    }

    /// <summary>near + share·(far − near).</summary>
    [MethodImpl(Kernel.Inline)]
    private static Block Blend(Block near, Block far, Block share) =>
        Vector256.MultiplyAddEstimate(share, far - near, near);

    [MethodImpl(Kernel.Inline)]
    private static Block SharesAlong(int axis, ref double shares) =>
        Vector256.LoadUnsafe(ref shares, (nuint)(axis * Lanes));

    /// <summary>The least of V at four offsets from a node.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double LeastOfFour(ref double v, ref int offsets)
    {
        double a = Unsafe.Add(ref v, offsets);
        double b = Unsafe.Add(ref v, Unsafe.Add(ref offsets, 1));
        double c = Unsafe.Add(ref v, Unsafe.Add(ref offsets, 2));
        double d = Unsafe.Add(ref v, Unsafe.Add(ref offsets, 3));
        return double.MinNative(double.MinNative(a, b), double.MinNative(c, d));
    }

    /// <summary>All work at a node starts here.</summary>
    /// <returns>Whether it is an inner one.</returns>
    [MethodImpl(Kernel.Inline)]
    private bool Enter(int node)
    {
        mesh.Cancellation.ThrowIfCancellationRequested();
        int i = node - origin;
        index.At(D - 1) = i;
        return isInnerLine && i >= reach && i < nodes.At(D - 1) - reach;
    }

    [MethodImpl(Kernel.Inline)]
    private double Minimize(int node, double[] v, double bound, bool solvesForSelf, out int choice)
    {
        bool isInner = Enter(node);
        FootRow row = Row;
        double cost = mesh.Costs[node];
        double best = double.MinNative(bound, isTimed ? Scheme.Never : mesh.ValueOfLeaving(node));
        choice = INodeSearch.Leaves;
        for (int group = 0; group < row.GroupsEnd; group += RecordLength(D))
        {
            ref int offsets = ref row.Offsets(group, D);
            int own = NoCorner;
            double least;
            if (isInner)
            {
                least = LeastInnerCorner(ref v.At(node), ref offsets);

                // No step goes round the box from here, so only the near corner can be the node itself.
                own = solvesForSelf && offsets == 0 ? 0 : NoCorner;
            }
            else
            {
                FindCorners(row, group);
                least = ReadOuterCorners(v);
                own = solvesForSelf ? CornerAt(node) : NoCorner;
            }

            // A corner that is solved for takes the value that is found, which matters only if it is below the best.
            least = own == NoCorner ? least : double.MinNative(least, best);
            if (!(cost + (beta * least) < best))
            {
                continue;
            }

            if (isInner)
            {
                ReadInnerCorners(ref v.At(node), ref offsets);
            }

            best = BestOfGroup(node, row, group, cost, best, own, solvesForSelf, ref choice);
        }

        return isTimed && best > -ControlSettings.Faintest ? Scheme.Never : best;
    }

    [MethodImpl(Kernel.Inline)]
    private double LeastInnerCorner(ref double v, ref int offsets)
    {
        if (TDimension.Count == 2)
        {
            return LeastOfFour(ref v, ref offsets);
        }

        if (TDimension.Count == 3)
        {
            double nearFace = LeastOfFour(ref v, ref offsets);
            return double.MinNative(nearFace, LeastOfFour(ref v, ref Unsafe.Add(ref offsets, 4)));
        }

        double least = double.PositiveInfinity;
        for (int c = 0; c < 1 << D; c++)
        {
            least = double.MinNative(least, Unsafe.Add(ref v, Unsafe.Add(ref offsets, c)));
        }

        return least;
    }

    [MethodImpl(Kernel.Inline)]
    private void ReadInnerCorners(ref double v, ref int offsets)
    {
        double[] values = cornerValues;
        for (int c = 0; c < 1 << D; c++)
        {
            values.At(c) = Unsafe.Add(ref v, Unsafe.Add(ref offsets, c));
        }
    }

    /// <summary>Reads V at the corners that <see cref="FindCorners"/> has listed, and returns the least.</summary>
    [MethodImpl(Kernel.Hot)]
    private double ReadOuterCorners(double[] v)
    {
        double least = double.PositiveInfinity;
        for (int c = 0; c < 1 << D; c++)
        {
            double value = cornerNodes.At(c) == Lattice.None ? ValueOutside : v.At(cornerNodes.At(c));
            cornerValues.At(c) = value;
            least = double.MinNative(least, value);
        }

        return least;
    }

    /// <summary>A step that goes round a periodic axis can meet its own node at any corner.</summary>
    [MethodImpl(Kernel.Hot)]
    private int CornerAt(int node)
    {
        for (int c = 0; c < 1 << D; c++)
        {
            if (cornerNodes.At(c) == node)
            {
                return c;
            }
        }

        return NoCorner;
    }

    /// <summary>
    /// The least of <paramref name="best"/> and the values of a group's controls, whose corners have been read.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private double BestOfGroup(
        int node,
        FootRow row,
        int group,
        double cost,
        double best,
        int own,
        bool solvesForSelf,
        ref int choice
    )
    {
        double[]? extraCosts = mesh.ExtraCosts;
        double[] c = cornerValues;
        if (own != NoCorner)
        {
            c.At(own) = 0;
        }

        // Up to three dimensions, the cell's edges along the first axis stay in registers.
        var edge0 = new Edge(c.At(0), c.At(1));
        var edge1 = new Edge(c.At(2), c.At(3));
        var edge2 = new Edge(c.At(4), c.At(5));
        var edge3 = new Edge(c.At(6), c.At(7));
        Block discount = Vector256.Create(beta);
        Block record = Vector256.Create(best);
        Block recordSlots = Block.Zero;
        int end = row.EndSlot(group);
        for (int slot = row.FirstSlot(group); slot < end; slot += Lanes)
        {
            ref double shares = ref row.Shares.At(slot * D);
            Block first = SharesAlong(0, ref shares);
            Block interpolant;
            if (mesh.HasHugeValues)
            {
                interpolant = WeightedSum(ref shares);
            }
            else if (TDimension.Count == 1)
            {
                interpolant = edge0.At(first);
            }
            else if (TDimension.Count == 2)
            {
                interpolant = Blend(edge0.At(first), edge1.At(first), SharesAlong(1, ref shares));
            }
            else if (TDimension.Count == 3)
            {
                Block second = SharesAlong(1, ref shares);
                Block nearFace = Blend(edge0.At(first), edge1.At(first), second);
                Block farFace = Blend(edge2.At(first), edge3.At(first), second);
                interpolant = Blend(nearFace, farFace, SharesAlong(2, ref shares));
            }
            else
            {
                interpolant = Interpolate(ref shares);
            }

            Block q = Vector256.MultiplyAddEstimate(interpolant, discount, Vector256.Create(cost));
            if (extraCosts is not null)
            {
                q += Gather(ref extraCosts.At(node * controls), ref row.Control(slot));
            }

            if (own != NoCorner)
            {
                q /= Block.One - (discount * WeightOf(own, ref shares));
            }

            if (!solvesForSelf)
            {
                Block slots = Block.Indices + Vector256.Create((double)slot);
                recordSlots = Vector256.ConditionalSelect(Vector256.LessThan(q, record), slots, recordSlots);
            }

            record = Vector256.MinNative(record, q);
        }

        Vector128<double> halves = Vector128.MinNative(record.GetLower(), record.GetUpper());
        double found = double.MinNative(halves[0], halves[1]);
        if (!solvesForSelf && found < best)
        {
            uint lanesThatTie = Vector256.Equals(record, Vector256.Create(found)).ExtractMostSignificantBits();
            choice = (int)recordSlots[(int)uint.TrailingZeroCount(lanesThatTie)];
        }

        return found;
    }

    [MethodImpl(Kernel.Inline)]
    private static Block Gather(ref double values, ref int indices) =>
        Vector256.Create(
            Unsafe.Add(ref values, indices),
            Unsafe.Add(ref values, Unsafe.Add(ref indices, 1)),
            Unsafe.Add(ref values, Unsafe.Add(ref indices, 2)),
            Unsafe.Add(ref values, Unsafe.Add(ref indices, 3))
        );

    /// <summary>
    /// A corner's weight in I: over the axes, the product of the share if it is far, and else of 1 − share.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private Block WeightOf(int corner, ref double shares)
    {
        Block weight = Block.One;
        for (int k = 0; k < D; k++)
        {
            Block share = SharesAlong(k, ref shares);
            weight *= Kernel.HasBit(corner, k) ? share : Block.One - share;
        }

        return weight;
    }

    /// <summary>I[V] in any dimension: each axis in turn blends the corners in pairs.</summary>
    [MethodImpl(Kernel.Inline)]
    private Block Interpolate(ref double shares)
    {
        for (int k = 0; k < D; k++)
        {
            Block share = SharesAlong(k, ref shares);
            for (int c = 0; c < 1 << (D - 1 - k); c++)
            {
                blends.At(c) = Blend(Blended(k, 2 * c), Blended(k, (2 * c) + 1), share);
            }
        }

        return blends.At(0);
    }

    /// <summary>
    /// The same without differences, in which a huge corner with no weight would wipe out the others' digits.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private Block WeightedSum(ref double shares)
    {
        for (int k = 0; k < D; k++)
        {
            Block share = SharesAlong(k, ref shares);
            for (int c = 0; c < 1 << (D - 1 - k); c++)
            {
                Block nearPart = (Block.One - share) * Blended(k, 2 * c);
                blends.At(c) = Vector256.MultiplyAddEstimate(share, Blended(k, (2 * c) + 1), nearPart);
            }
        }

        return blends.At(0);
    }

    /// <summary>A corner's value once so many axes have been blended.</summary>
    [MethodImpl(Kernel.Inline)]
    private Block Blended(int axes, int corner) =>
        axes == 0 ? Vector256.Create(cornerValues.At(corner)) : blends.At(corner);

    /// <summary>Lists the nodes at a group's corners. Each axis doubles the list.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FindCorners(in FootRow row, int group)
    {
        cornerNodes[0] = 0;
        for (int k = 0; k < D; k++)
        {
            int cells = row.FarCell(group, k);
            int near = Place(k, index[k] + cells - Math.Sign(cells));
            int far = Place(k, index[k] + cells);
            for (int c = 0; c < 1 << k; c++)
            {
                cornerNodes[(1 << k) + c] = Sum(cornerNodes[c], far);
                cornerNodes[c] = Sum(cornerNodes[c], near);
            }
        }

        static int Sum(int a, int b) => a == Lattice.None || b == Lattice.None ? Lattice.None : a + b;
    }

    /// <summary>
    /// What an index along an axis adds to a node's number, or <see cref="Lattice.None"/> outside the box.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private int Place(int k, int i)
    {
        if (i >= 0 && i < nodes[k])
        {
            return i * strides[k];
        }

        return mesh.Grid.Axes[k].Periodic ? Kernel.Wrapped(i, nodes[k]) * strides[k] : Lattice.None;
    }

    /// <summary>V along an edge of the cell, in every lane.</summary>
    [method: MethodImpl(Kernel.Inline)]
    private readonly struct Edge(double near, double far)
    {
        private readonly Block start = Vector256.Create(near);
        private readonly Block rise = Vector256.Create(far - near);

        [MethodImpl(Kernel.Inline)]
        public Block At(Block share) => Vector256.MultiplyAddEstimate(share, rise, start);
    }
}
