using System.Numerics;
using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// The system Σ rate·(x − x at a neighbour) + discount·x = b on a box, in single precision, which halves the memory
/// that a sweep reads. It only finds corrections: the residual that judges them is computed in double precision.
/// </summary>
internal sealed class Stencil
{
    /// <summary>As a discount: x is 0 here, because this is the boundary or a player stops.</summary>
    public const float Wall = -1;

    /// <summary>The planes where chunks meet are read twice, so a sweep is cut into few of them.</summary>
    private const long MostWorkToShare = 8 * SharedThresholds.ChunkWork;

    private const int Red = 0;
    private const int Black = 1;

    private readonly Workers workers;

    /// <summary>For each line, the sum of its origin's indices, modulo 2.</summary>
    private readonly int[] parity;

    /// <summary>The indices of a line's ends that are inner nodes. Their neighbours are not beside them.</summary>
    private readonly int[] openEnds;

    private readonly int planes;
    private readonly int linesPerPlane;

    /// <param name="lines">The box.</param>
    /// <param name="pairs">The pairs of axes that have diagonal jumps.</param>
    /// <param name="workers">Share out a sweep.</param>
    /// <param name="regimeSlots">How many <see cref="RegimeRates"/> to make room for.</param>
    public Stencil(InnerLines lines, AxisPair[] pairs, Workers workers, int regimeSlots = 0)
    {
        this.workers = workers;
        Lines = lines;
        Pairs = pairs;
        X = NewField();
        B = NewField();
        Discount = NewField();
        Array.Fill(Discount, Wall);
        Down = [.. lines.Nodes.Select(_ => NewField())];
        Up = [.. lines.Nodes.Select(_ => NewField())];
        Diagonal = [.. pairs.Select(_ => NewField())];
        RegimeRates = [.. Enumerable.Range(0, regimeSlots).Select(_ => NewField())];
        parity = Array.ConvertAll(lines.Origins, Parity);
        openEnds = [.. new[] { 0, lines.Length - 1 }.Distinct().Where(i => i >= lines.First && i < lines.End)];
        planes = lines.Nodes.Length > 1 ? lines.Shapes[0].End - lines.Shapes[0].First : 1;
        linesPerPlane = lines.Count / planes;
    }

    public InnerLines Lines { get; }

    public AxisPair[] Pairs { get; }

    public float[] X { get; }

    public float[] B { get; }

    public float[][] Down { get; }

    public float[][] Up { get; }

    /// <summary>
    /// For each pair, the rate of both jumps along the rising diagonal if it is positive, and otherwise minus that of
    /// those along the falling one.
    /// </summary>
    public float[][] Diagonal { get; }

    /// <summary>For each slot of <see cref="Regimes"/>. Only <see cref="BandElimination"/> reads them.</summary>
    public float[][] RegimeRates { get; }

    public float[] Discount { get; }

    [MethodImpl(Kernel.Inline)]
    public static bool IsWall(float discount) => discount < 0;

    /// <summary>
    /// One red-black Gauss–Seidel sweep. Black trails red by one plane across the first axis, while that is in the
    /// cache. The planes where threads meet come last.
    /// </summary>
    public void Smooth()
    {
        long work = Math.Min(2L * Lines.NodeCount, MostWorkToShare);
        bool coloursMeet = Pairs.Length > 0 || (Lines.Shapes[0].Wraps && int.IsOddInteger(planes));
        if (coloursMeet && planes > 1)
        {
            workers.For(planes / 2, work, RelaxAllButLastPlane);
            workers.For(planes / 2, work, RelaxLastPlane);
            return;
        }

        workers.For(planes, work, RelaxWithinChunk);
        workers.For(planes, work, RelaxEndsOfChunk);
    }

    /// <summary>
    /// line[i] += weight·(b − Ax) at node origin + i, which is 0 at a wall. It may write past the last inner node.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void AddResidual(int origin, float weight, float[] line)
    {
        Span<int> below = stackalloc int[Lines.Nodes.Length];
        Span<int> above = stackalloc int[Lines.Nodes.Length];
        Lines.OffsetsOfLine(origin, below, above);
        int last = Lines.Length - 1;
        float atLast = line[last];
        for (int i = 1; i < last; i += Vector<float>.Count)
        {
            int node = origin + i;
            Vector<float> residual = Imbalance(node, below, above, left: Load(X, node - 1), out _);
            Vector<float> sum = Load(line, i) + (weight * Vector.AndNot(residual, Walls(node)));
            sum.StoreUnsafe(ref line.At(i));
        }

        line[last] = atLast;
        foreach (int i in openEnds)
        {
            line[i] += weight * ImbalanceAtEnd(origin, i, below, above, out _);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector<float> Load(float[] field, int node) => Vector.LoadUnsafe(ref field.At(node));

    /// <summary>The padding lets the last line's vectors run over its end.</summary>
    private float[] NewField() => new float[Lines.NodeCount + (2 * Vector<float>.Count)];

    private int Parity(int node)
    {
        int sum = 0;
        for (int k = 0; k < Lines.Nodes.Length; k++)
        {
            sum += Lines.Index(node, k);
        }

        return sum % 2;
    }

    private void RelaxWithinChunk(int worker, int first, int end)
    {
        for (int plane = first; plane < end; plane++)
        {
            Relax(plane, Red);
            if (plane - 1 > first)
            {
                Relax(plane - 1, Black);
            }
        }
    }

    private void RelaxEndsOfChunk(int worker, int first, int end)
    {
        Relax(first, Black);
        if (end - 1 > first)
        {
            Relax(end - 1, Black);
        }
    }

    /// <summary>
    /// Along a diagonal, or round an odd circle, a node reads others of its own colour. So a chunk has whole couples of
    /// planes, and its last plane stays as it is while the next chunk reads it.
    /// </summary>
    private void RelaxAllButLastPlane(int worker, int firstCouple, int endCouple)
    {
        int first = 2 * firstCouple;
        int last = LastPlane(endCouple);
        Relax(first, Red);
        for (int plane = first + 1; plane < last; plane++)
        {
            Relax(plane, Red);
            Relax(plane - 1, Black);
        }

        Relax(last - 1, Black);
    }

    private void RelaxLastPlane(int worker, int firstCouple, int endCouple)
    {
        Relax(LastPlane(endCouple), Red);
        Relax(LastPlane(endCouple), Black);
    }

    private int LastPlane(int endCouple) => endCouple == planes / 2 ? planes - 1 : (2 * endCouple) - 1;

    /// <summary>A mask of the lanes that are walls.</summary>
    [MethodImpl(Kernel.Inline)]
    private Vector<float> Walls(int node) => Vector.LessThan<float>(Load(Discount, node), Vector<float>.Zero);

    /// <summary>b − Ax and the diagonal, for a vector of nodes whose neighbours to the left are given.</summary>
    [MethodImpl(Kernel.Inline)]
    private Vector<float> Imbalance(
        int node,
        Span<int> below,
        Span<int> above,
        Vector<float> left,
        out Vector<float> diagonal
    )
    {
        float[] x = X;
        Vector<float> here = Load(x, node);
        diagonal = Load(Discount, node);
        Vector<float> sum = Load(B, node) - (diagonal * here);
        for (int k = 0; k < below.Length; k++)
        {
            Vector<float> down = Load(Down.At(k), node);
            Vector<float> up = Load(Up.At(k), node);
            Vector<float> lower = k == below.Length - 1 ? left : Load(x, node + below.At(k));
            Vector<float> upper = Load(x, node + above.At(k));
            sum += (down * (lower - here)) + (up * (upper - here));
            diagonal += down + up;
        }

        AxisPair[] pairs = Pairs;
        for (int p = 0; p < pairs.Length; p++)
        {
            (int i, int j) = pairs[p];
            Vector<float> signed = Load(Diagonal.At(p), node);
            Vector<float> isFalling = Vector.LessThan<float>(signed, Vector<float>.Zero);
            int lower = node + below.At(i);
            int upper = node + above.At(i);
            Vector<float> one = Vector.ConditionalSelect(
                isFalling,
                Load(x, upper + below.At(j)),
                Load(x, upper + above.At(j))
            );
            Vector<float> other = Vector.ConditionalSelect(
                isFalling,
                Load(x, lower + above.At(j)),
                Load(x, lower + below.At(j))
            );
            Vector<float> rate = Vector.Abs(signed);
            sum += rate * ((one - here) + (other - here));
            diagonal += rate + rate;
        }

        return sum;
    }

    /// <summary>
    /// The same for one end of a line, where it is 0 at a wall. It changes the offsets along the line.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private float ImbalanceAtEnd(int origin, int index, Span<int> below, Span<int> above, out float diagonal)
    {
        int node = origin + index;
        if (IsWall(Discount[node]))
        {
            diagonal = 1;
            return 0;
        }

        Lines.OffsetsAlongLine(index, below, above);
        Vector<float> imbalance = Imbalance(node, below, above, Load(X, node + below[^1]), out Vector<float> diagonals);
        diagonal = diagonals[0];
        return imbalance[0];
    }

    /// <summary>Equals x += (b − Ax)/diagonal at a plane's nodes of one colour.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Relax(int plane, int colour)
    {
        Span<int> below = stackalloc int[Lines.Nodes.Length];
        Span<int> above = stackalloc int[Lines.Nodes.Length];
        for (int line = plane * linesPerPlane; line < (plane + 1) * linesPerPlane; line++)
        {
            int origin = Lines.Origins[line];
            Lines.OffsetsOfLine(origin, below, above);
            RelaxBetweenEnds(origin, parity[line] + colour, below, above);
            foreach (int i in openEnds)
            {
                if (int.IsEvenInteger(i + parity[line] + colour))
                {
                    X[origin + i] += ImbalanceAtEnd(origin, i, below, above, out float diagonal) / diagonal;
                }
            }
        }
    }

    /// <summary>Relaxes the nodes whose index plus the shift is even. It computes every lane, and keeps half.</summary>
    [MethodImpl(Kernel.Inline)]
    private void RelaxBetweenEnds(int origin, int shift, Span<int> below, Span<int> above)
    {
        float[] x = X;
        int last = Lines.Length - 1;
        int width = Vector<float>.Count;

        // A whole vector may be stored over a wall, which it leaves as it is.
        int storeEnd = Lines.End == last ? last + 1 : last;
        Vector<int> laneParity = (Vector<int>.Indices + new Vector<int>(1 + shift)) & Vector<int>.One;
        Vector<float> hasColour = Vector.Equals(laneParity, Vector<int>.Zero).As<int, float>();
        Vector<float> left = Load(x, origin);
        for (int i = 1; i < last; i += width)
        {
            int node = origin + i;
            Vector<float> change = Imbalance(node, below, above, left, out Vector<float> diagonal) / diagonal;
            Vector<float> next = Load(x, node) + (change & Vector.AndNot(hasColour, Walls(node)));

            // Loaded before the store that it overlaps, which would stall it.
            left = Load(x, node + width - 1);
            if (i + width <= storeEnd)
            {
                next.StoreUnsafe(ref x.At(node));
                continue;
            }

            for (int lane = 0; i + lane < last; lane++)
            {
                x.At(node + lane) = next[lane];
            }
        }
    }
}
