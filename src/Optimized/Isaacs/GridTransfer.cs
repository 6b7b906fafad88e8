using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Between a <see cref="Stencil"/> and one with every other node along some axes: full weighting down, and multilinear
/// interpolation up. Coarse rates come from eliminating the skipped node along each axis. That follows drift, free
/// boundaries and even node counts without a special case.
/// </summary>
internal sealed class GridTransfer
{
    /// <summary>Point smoothing works only along axes whose coupling is at least this share of the strongest.</summary>
    private const double StrongCoupling = 0.3;

    /// <summary>An axis with a single inner node cannot be halved.</summary>
    private const int FewestNodes = 3;

    /// <summary>The nodes at which the coupling is measured.</summary>
    private const int Samples = 256;

    /// <summary>Its multiples spread the samples evenly along the lines.</summary>
    private const double GoldenRatio = 0.618034;

    private readonly Stencil fine;
    private readonly InnerLines lines;
    private readonly int lastAxis;

    /// <summary>
    /// A coarse index, shifted left by this, is the fine one: 1 for each axis that is halved, and otherwise 0.
    /// </summary>
    private readonly int[] shift;

    private GridTransfer(Stencil fine, bool[] isHalved, Workers workers)
    {
        this.fine = fine;
        lines = fine.Lines;
        lastAxis = isHalved.Length - 1;
        shift = Array.ConvertAll(isHalved, Kernel.Indicator);
        int[] nodes = [.. lines.Nodes.Select((count, k) => isHalved[k] ? (count / 2) + 1 : count)];
        Coarse = new Stencil(new InnerLines(nodes), workers);
    }

    public Stencil Coarse { get; }

    /// <summary>Halves the strongly coupled axes; null if there are none to halve.</summary>
    public static GridTransfer? Choose(Stencil fine, Workers workers)
    {
        int[] nodes = fine.Lines.Nodes;
        double[] coupling = [.. nodes.Select((count, k) => count > FewestNodes ? Coupling(fine, k) : 0)];
        bool[] isHalved = new bool[nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            bool isWeak = coupling[k] < StrongCoupling * coupling.Max();
            isHalved[k] = nodes[k] > FewestNodes && !isWeak;
        }

        return isHalved.Contains(true) ? new GridTransfer(fine, isHalved, workers) : null;
    }

    /// <summary>Derives the discount and the rates of some coarse lines.</summary>
    [MethodImpl(Kernel.Hot)]
    public void CoarsenRates(int firstLine, int endLine)
    {
        int length = Coarse.Lines.Length;
        int step = 1 << shift[lastAxis];
        foreach (int origin in Coarse.Lines.Origins.AsSpan(firstLine..endLine))
        {
            int source = FineOrigin(origin);
            Copy(fine.Discount, Coarse.Discount);
            for (int k = 0; k < shift.Length; k++)
            {
                if (shift[k] == 1)
                {
                    EliminateSkippedNodes(k, source, origin);
                }
                else
                {
                    Copy(fine.Down[k], Coarse.Down[k]);
                    Copy(fine.Up[k], Coarse.Up[k]);
                }
            }

            [MethodImpl(Kernel.Inline)]
            void Copy(float[] from, float[] to)
            {
                for (int i = 1; i < length - 1; i++)
                {
                    to.At(origin + i) = from.At(source + (i * step));
                }
            }
        }
    }

    /// <summary>Sets b to the full weighting of the fine residual, and x to 0, on some coarse lines.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Restrict(float[] line, int firstLine, int endLine)
    {
        float[] b = Coarse.B;
        float[] x = Coarse.X;
        int length = Coarse.Lines.Length;
        bool isLineHalved = shift[lastAxis] == 1;
        foreach (int origin in Coarse.Lines.Origins.AsSpan(firstLine..endLine))
        {
            WeighResidualsAround(FineOrigin(origin), line);
            for (int i = 1; i < length - 1; i++)
            {
                x.At(origin + i) = 0;
                b.At(origin + i) = isLineHalved
                    ? (line.At(2 * i) / 2) + ((line.At((2 * i) - 1) + line.At((2 * i) + 1)) / 4)
                    : line.At(i);
            }
        }
    }

    /// <summary>Adds the interpolant of the coarse x to the fine one, on some fine lines.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Correct(float[] line, int firstLine, int endLine)
    {
        float[] x = fine.X;
        float[] discount = fine.Discount;
        int along = shift[lastAxis];
        foreach (int origin in lines.Origins.AsSpan(firstLine..endLine))
        {
            BlendCoarseLinesAround(origin, line);
            for (int i = 1; i < lines.Length - 1; i++)
            {
                // The two coarse nodes are one and the same, unless i lies between them.
                float correction = (line.At(i >> along) + line.At((i + along) >> along)) / 2;
                x.At(origin + i) += Stencil.IsWall(discount.At(origin + i)) ? 0 : correction;
            }
        }
    }

    /// <summary>The sum of the rates along an axis, at the samples.</summary>
    private static double Coupling(Stencil stencil, int axis)
    {
        InnerLines lines = stencil.Lines;
        double sum = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int origin = lines.Origins[(int)((long)sample * lines.Count / Samples)];
            int node = origin + 1 + (int)(sample * GoldenRatio % 1 * (lines.Length - 2));
            sum += (double)stencil.Down[axis][node] + stencil.Up[axis][node];
        }

        return sum;
    }

    /// <summary>
    /// The share of the jumps to a skipped node that go on. A wall there is as one at half the distance.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static float ShareGoingOn(float discount, float onward, float back) =>
        Stencil.IsWall(discount) ? 1 : onward / (onward + back + float.Epsilon);

    private int FineOrigin(int coarseOrigin)
    {
        int node = 0;
        for (int k = 0; k < lastAxis; k++)
        {
            node += (Coarse.Lines.Index(coarseOrigin, k) << shift[k]) * lines.Strides[k];
        }

        return node;
    }

    [MethodImpl(Kernel.Hot)]
    private void EliminateSkippedNodes(int axis, int fineOrigin, int coarseOrigin)
    {
        float[] discount = fine.Discount;
        float[] down = fine.Down[axis];
        float[] up = fine.Up[axis];
        float[] coarseDown = Coarse.Down[axis];
        float[] coarseUp = Coarse.Up[axis];
        int stride = lines.Strides[axis];
        int step = 1 << shift[lastAxis];
        int length = Coarse.Lines.Length;
        for (int i = 1; i < length - 1; i++)
        {
            int node = fineOrigin + (i * step);
            int below = node - stride;
            int above = node + stride;
            float goesOnDown = ShareGoingOn(discount.At(below), down.At(below), up.At(below));
            float goesOnUp = ShareGoingOn(discount.At(above), up.At(above), down.At(above));
            coarseDown.At(coarseOrigin + i) = down.At(node) * goesOnDown / 2;
            coarseUp.At(coarseOrigin + i) = up.At(node) * goesOnUp / 2;
        }
    }

    /// <summary>
    /// Sums the residuals of the fine lines around one, with the weights ¼, ½, ¼ along each halved axis.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void WeighResidualsAround(int centre, float[] line)
    {
        Array.Clear(line);
        int neighbours = (int)Math.Pow(3, lastAxis);
        for (int neighbour = 0; neighbour < neighbours; neighbour++)
        {
            // The neighbour's digits in base 3 give its offset along each axis.
            int digits = neighbour;
            int source = centre;
            float weight = 1;
            for (int k = 0; k < lastAxis; k++)
            {
                int offset = (digits % 3) - 1;
                digits /= 3;
                source += offset * lines.Strides[k];
                weight *= RestrictionWeight(k, lines.Index(centre, k), offset);
            }

            if (weight > 0)
            {
                fine.AddResidual(source, weight, line);
            }
        }

        // The last vector may have run into the boundary node.
        line[lines.Length - 1] = 0;
    }

    [MethodImpl(Kernel.Inline)]
    private float RestrictionWeight(int axis, int index, int offset)
    {
        if (shift[axis] == 0)
        {
            return Kernel.Indicator(offset == 0);
        }

        if (offset == 0)
        {
            return 0.5f;
        }

        bool isInner = index + offset < lines.Nodes[axis] - 1;
        return isInner ? 0.25f : 0;
    }

    [MethodImpl(Kernel.Inline)]
    private void BlendCoarseLinesAround(int fineOrigin, float[] line)
    {
        int length = Coarse.Lines.Length;
        Array.Clear(line, 0, length + 1);
        Span<float> blend = line.AsSpan(0, length);
        for (int corner = 0; corner < 1 << lastAxis; corner++)
        {
            int source = 0;
            float weight = 1;
            for (int k = 0; k < lastAxis; k++)
            {
                int index = lines.Index(fineOrigin, k);
                int side = Kernel.Indicator(Kernel.HasBit(corner, k));
                bool isSkipped = shift[k] == 1 && int.IsOddInteger(index);
                source += ((index >> shift[k]) + side) * Coarse.Lines.Strides[k];
                weight *= isSkipped ? 0.5f : 1 - side;
            }

            if (weight > 0)
            {
                TensorPrimitives.MultiplyAdd(Coarse.X.AsSpan(source, length), weight, blend, blend);
            }
        }
    }
}
