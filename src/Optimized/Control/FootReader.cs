using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StochasticGames.Grids;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals Reference's <c>Interpolation.At</c> at the foot of one pair of a <see cref="PairFeet"/>, with no list of
/// corners. A foot outside the box is moved onto its surface. Each thread has its own reader.
/// </summary>
internal sealed class FootReader<TDimension>(Grid grid, PairFeet feet)
    where TDimension : struct, IDimension
{
    /// <summary>Keeps two threads' scratch arrays off one cache line.</summary>
    private const int Padding = 16;

    private readonly int[] strides = grid.Strides;
    private readonly int[] nodes = [.. grid.Axes.Select(axis => axis.Nodes)];
    private readonly bool[] isPeriodic = [.. grid.Axes.Select(axis => axis.Periodic)];
    private readonly int runTimeDimension = grid.Dimension;

    /// <summary>The node's index along each axis.</summary>
    private readonly int[] index = new int[grid.Dimension + Padding];

    private readonly Side[] sides = new Side[grid.Dimension + Padding];
    private double[] row = [];
    private int origin;
    private bool isInnerLine;

    /// <summary>Whether the node is so far inside that no foot can leave the box or go round it.</summary>
    public bool IsInner { get; private set; }

    private int D
    {
        [MethodImpl(Kernel.Inline)]
        get => TDimension.Count > 0 ? TDimension.Count : runTimeDimension;
    }

    public void EnterLine(int first)
    {
        origin = first;
        isInnerLine = true;
        for (int k = 0; k < D - 1; k++)
        {
            index[k] = first / strides[k] % nodes[k];
            isInnerLine &= IsInnerAlong(k);
        }
    }

    /// <summary>Moves to a node of the line.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Enter(int node)
    {
        index.At(D - 1) = node - origin;
        IsInner = isInnerLine && IsInnerAlong(D - 1);
        row = feet.At(index.AsSpan(0, D));
    }

    /// <summary>The pair's step along an axis, in cells.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Cells(int pair, int k) => row.At(PairFeet.Place(pair, k, D));

    /// <summary>How far the foot is outside the box, as a share of its width; 0 if it is inside.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Overshoot(int pair) => IsInner ? 0 : OuterOvershoot(pair);

    /// <summary>The same for the node itself, but negative inside: less the distance to the nearest wall.</summary>
    [MethodImpl(Kernel.Inline)]
    public double DistanceOutside()
    {
        double distance = double.NegativeInfinity;
        for (int k = 0; k < D; k++)
        {
            if (!isPeriodic[k])
            {
                int cells = nodes[k] - 1;
                distance = Math.Max(distance, (double)Math.Max(-index[k], index[k] - cells) / cells);
            }
        }

        return distance;
    }

    /// <summary>
    /// I[V](foot). It takes no differences, in which a huge corner would wipe out the others' digits.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public double Interpolate(int pair, double[] v)
    {
        if (TDimension.Count == 1)
        {
            return Along(pair, 0).Blend(v, 0);
        }

        if (TDimension.Count == 2)
        {
            return OnFace(Along(pair, 0), Along(pair, 1), v, 0);
        }

        if (TDimension.Count == 3)
        {
            Side first = Along(pair, 0);
            Side second = Along(pair, 1);
            Side third = Along(pair, 2);
            return first.Blend(OnFace(second, third, v, first.Near), OnFace(second, third, v, first.Far));
        }

        FindSides(pair);
        return FromAxis(0, v, 0);
    }

    /// <summary>
    /// The same for a block of four pairs, with the same bits. Neighbouring controls mostly land in one cell, whose
    /// corners are then read once.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public Block InterpolateBlock(int first, double[] v)
    {
        if (TDimension.Count == 0 || !LandInOneCell(first))
        {
            return Vector256.Create(OneOf(first, v), OneOf(first + 1, v), OneOf(first + 2, v), OneOf(first + 3, v));
        }

        Sides last = SidesAlong(first, D - 1);
        if (TDimension.Count == 1)
        {
            return last.Blend(v, 0);
        }

        Sides middle = SidesAlong(first, D - 2);
        if (TDimension.Count == 2)
        {
            return OnFace(middle, last, v, 0);
        }

        Sides outer = SidesAlong(first, 0);
        return outer.Blend(OnFace(middle, last, v, outer.Near), OnFace(middle, last, v, outer.Far));
    }

    /// <summary>The weight in I of the node itself, for a foot in the box.</summary>
    [MethodImpl(Kernel.Inline)]
    public double OwnWeight(int pair)
    {
        double weight = 1;
        for (int k = 0; k < D; k++)
        {
            weight *= double.MaxNative(0, 1 - Math.Abs(Cells(pair, k)));
        }

        return weight;
    }

    /// <summary>Writes the corners that have a weight, and their weights times the factor.</summary>
    /// <returns>How many there are.</returns>
    [MethodImpl(Kernel.Hot)]
    public int WriteCorners(int pair, double factor, Span<int> corners, Span<double> weights)
    {
        corners[0] = 0;
        weights[0] = factor;
        int count = 1;
        for (int k = 0; k < D; k++)
        {
            Side side = Along(pair, k);
            int known = count;
            for (int c = 0; c < known; c++)
            {
                if (side.Share > 0)
                {
                    corners[count] = corners[c] + side.Far;
                    weights[count] = weights[c] * side.Share;
                    count++;
                }

                corners[c] += side.Near;
                weights[c] *= 1 - side.Share;
            }
        }

        return count;
    }

    [MethodImpl(Kernel.Inline)]
    private static double OnFace(Side outer, Side inner, double[] v, int start) =>
        outer.Blend(inner.Blend(v, start + outer.Near), inner.Blend(v, start + outer.Far));

    [MethodImpl(Kernel.Inline)]
    private static Block OnFace(Sides outer, Sides inner, double[] v, int start) =>
        outer.Blend(inner.Blend(v, start + outer.Near), inner.Blend(v, start + outer.Far));

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private double OneOf(int pair, double[] v) => Interpolate(pair, v);

    [MethodImpl(Kernel.Inline)]
    private Block CellsOfBlock(int first, int k) => Vector256.LoadUnsafe(ref row.At(PairFeet.Place(first, k, D)));

    [MethodImpl(Kernel.Inline)]
    private bool LandInOneCell(int first)
    {
        Block differs = Block.Zero;
        for (int k = 0; k < D; k++)
        {
            Block cells = CellsOfBlock(first, k);
            Block leader = Vector256.Create(cells.ToScalar());
            differs |= ~Vector256.Equals(Vector256.Truncate(cells), Vector256.Truncate(leader));
            differs |= Vector256.LessThan(cells, Block.Zero) ^ Vector256.LessThan(leader, Block.Zero);
        }

        return differs.ExtractMostSignificantBits() == 0;
    }

    [MethodImpl(Kernel.Inline)]
    private Sides SidesAlong(int first, int k)
    {
        Side side = Along(first, k);
        Block cells = CellsOfBlock(first, k);
        return new Sides(side.Near, side.Far, Vector256.Abs(cells - Vector256.Truncate(cells)));
    }

    [MethodImpl(Kernel.Inline)]
    private bool IsInnerAlong(int k) => index.At(k) > feet.Reach && index.At(k) < nodes.At(k) - feet.Reach - 1;

    [MethodImpl(Kernel.Inline)]
    private Side Along(int pair, int k)
    {
        double cells = Cells(pair, k);
        int whole = double.ConvertToIntegerNative<int>(cells);
        int near = index.At(k) + whole;
        int far = near + 1 - (2 * Kernel.Indicator(cells < 0));
        if (!IsInner)
        {
            near = Confined(k, near);
            far = Confined(k, far);
        }

        return new Side(near * strides.At(k), far * strides.At(k), Math.Abs(cells - whole));
    }

    [MethodImpl(Kernel.Inline)]
    private int Confined(int k, int i) => (uint)i < (uint)nodes.At(k) ? i : BroughtInside(k, i);

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private int BroughtInside(int k, int i) =>
        isPeriodic[k] ? Kernel.Wrapped(i, nodes[k]) : Math.Clamp(i, 0, nodes[k] - 1);

    [MethodImpl(Kernel.Hot)]
    private double OuterOvershoot(int pair)
    {
        double overshoot = 0;
        for (int k = 0; k < D; k++)
        {
            double position = index[k] + Cells(pair, k);
            double beyond = double.MaxNative(-position, position - (nodes[k] - 1));
            if (beyond > 0 && !isPeriodic[k])
            {
                overshoot = Math.Max(overshoot, beyond / (nodes[k] - 1));
            }
        }

        return overshoot;
    }

    [MethodImpl(Kernel.Hot)]
    private void FindSides(int pair)
    {
        for (int k = 0; k < D; k++)
        {
            sides[k] = Along(pair, k);
        }
    }

    /// <summary>Blends along the axes from k on, at the corner that the earlier axes have led to.</summary>
    [MethodImpl(Kernel.Hot)]
    private double FromAxis(int k, double[] v, int start)
    {
        if (k == D - 2)
        {
            return OnFace(sides[k], sides[k + 1], v, start);
        }

        Side side = sides[k];
        return side.Blend(FromAxis(k + 1, v, start + side.Near), FromAxis(k + 1, v, start + side.Far));
    }

    /// <summary>A foot's cell along one axis, with its corners named as in <see cref="FootRow"/>.</summary>
    /// <param name="Near">What the corner towards the node adds to a node's number.</param>
    /// <param name="Far">The same for the other corner.</param>
    /// <param name="Share">The weight of the far one.</param>
    private readonly record struct Side(int Near, int Far, double Share)
    {
        [MethodImpl(Kernel.Inline)]
        public double Blend(double near, double far) => double.MultiplyAddEstimate(Share, far, (1 - Share) * near);

        [MethodImpl(Kernel.Inline)]
        public double Blend(double[] v, int start) => Blend(v.At(start + Near), v.At(start + Far));
    }

    /// <summary>The same for four feet in one cell.</summary>
    private readonly record struct Sides(int Near, int Far, Block Shares)
    {
        [MethodImpl(Kernel.Inline)]
        public Block Blend(Block near, Block far) =>
            Vector256.MultiplyAddEstimate(Shares, far, (Block.One - Shares) * near);

        [MethodImpl(Kernel.Inline)]
        public Block Blend(double[] v, int start) =>
            Blend(Vector256.Create(v.At(start + Near)), Vector256.Create(v.At(start + Far)));
    }
}
