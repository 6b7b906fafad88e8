using System.Numerics;
using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// The system Σ down·(x − x₋) + up·(x − x₊) + discount·x = b on a box, in single precision, which halves the memory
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

    private readonly int planes;
    private readonly int linesPerPlane;

    public Stencil(InnerLines lines, Workers workers)
    {
        this.workers = workers;
        Lines = lines;
        X = NewField();
        B = NewField();
        Discount = NewField();
        Array.Fill(Discount, Wall);
        Down = [.. lines.Nodes.Select(_ => NewField())];
        Up = [.. lines.Nodes.Select(_ => NewField())];
        parity = Array.ConvertAll(lines.Origins, Parity);
        planes = lines.Nodes.Length > 1 ? lines.Nodes[0] - 2 : 1;
        linesPerPlane = lines.Count / planes;
    }

    public InnerLines Lines { get; }

    public float[] X { get; }

    public float[] B { get; }

    public float[][] Down { get; }

    public float[][] Up { get; }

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
        workers.For(planes, work, RelaxWithinChunk);
        workers.For(planes, work, RelaxEndsOfChunk);
    }

    /// <summary>
    /// line[i] += weight·(b − Ax) at node origin + i, which is 0 at a wall. It may write past the line's end.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void AddResidual(int origin, float weight, float[] line)
    {
        for (int i = 1; i < Lines.Length - 1; i += Vector<float>.Count)
        {
            int node = origin + i;
            Vector<float> residual = Imbalance(node, left: Load(X, node - 1), out _);
            Vector<float> sum = Load(line, i) + (weight * Vector.AndNot(residual, Walls(node)));
            sum.StoreUnsafe(ref line.At(i));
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

    /// <summary>A mask of the lanes that are walls.</summary>
    [MethodImpl(Kernel.Inline)]
    private Vector<float> Walls(int node) => Vector.LessThan<float>(Load(Discount, node), Vector<float>.Zero);

    /// <summary>b − Ax and the diagonal, for a vector of nodes whose neighbours to the left are given.</summary>
    [MethodImpl(Kernel.Inline)]
    private Vector<float> Imbalance(int node, Vector<float> left, out Vector<float> diagonal)
    {
        float[] x = X;
        int[] strides = Lines.Strides;
        Vector<float> here = Load(x, node);
        diagonal = Load(Discount, node);
        Vector<float> sum = Load(B, node) - (diagonal * here);
        for (int k = 0; k < strides.Length; k++)
        {
            Vector<float> down = Load(Down.At(k), node);
            Vector<float> up = Load(Up.At(k), node);
            Vector<float> below = k == strides.Length - 1 ? left : Load(x, node - strides[k]);
            Vector<float> above = Load(x, node + strides[k]);
            sum += (down * (below - here)) + (up * (above - here));
            diagonal += down + up;
        }

        return sum;
    }

    /// <summary>
    /// Equals x += (b − Ax)/diagonal at a plane's nodes of one colour. It computes every lane, and keeps half.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Relax(int plane, int colour)
    {
        float[] x = X;
        int length = Lines.Length;
        int width = Vector<float>.Count;
        for (int line = plane * linesPerPlane; line < (plane + 1) * linesPerPlane; line++)
        {
            int origin = Lines.Origins[line];
            Vector<int> laneParity =
                (Vector<int>.Indices + new Vector<int>(1 + parity[line] + colour)) & Vector<int>.One;
            Vector<float> hasColour = Vector.Equals(laneParity, Vector<int>.Zero).As<int, float>();
            Vector<float> left = Load(x, origin);
            for (int i = 1; i < length - 1; i += width)
            {
                int node = origin + i;
                Vector<float> change = Imbalance(node, left, out Vector<float> diagonal) / diagonal;
                Vector<float> next = Load(x, node) + (change & Vector.AndNot(hasColour, Walls(node)));

                // Loaded before the store that it overlaps, which would stall it.
                left = Load(x, node + width - 1);
                if (i + width <= length)
                {
                    next.StoreUnsafe(ref x.At(node));
                    continue;
                }

                for (int lane = 0; i + lane < length - 1; lane++)
                {
                    x.At(node + lane) = next[lane];
                }
            }
        }
    }
}
