using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Between a <see cref="Stencil"/> and one with about half the nodes along some axes: full weighting down, and
/// multilinear interpolation up, as the product of each <see cref="AxisTransfer"/>.
/// </summary>
internal sealed class GridTransfer
{
    /// <summary>Point smoothing works only along axes whose coupling is at least this share of the strongest.</summary>
    private const double StrongCoupling = 0.3;

    /// <summary>The nodes at which the coupling is measured.</summary>
    private const int Samples = 256;

    /// <summary>Its multiples spread the samples evenly along the lines.</summary>
    private const double GoldenRatio = 0.618034;

    private readonly Stencil fine;
    private readonly InnerLines lines;
    private readonly int lastAxis;
    private readonly AxisTransfer[] axes;

    private GridTransfer(Stencil fine, AxisTransfer[] axes, Workers workers)
    {
        this.fine = fine;
        this.axes = axes;
        lines = fine.Lines;
        lastAxis = axes.Length - 1;
        Coarse = new Stencil(new InnerLines(Array.ConvertAll(axes, axis => axis.Coarse)), fine.Pairs, workers);
        Rates = new CoarseRates(fine, Coarse, axes);
    }

    public Stencil Coarse { get; }

    public CoarseRates Rates { get; }

    /// <summary>Coarsens the strongly coupled axes; null if there are none to coarsen.</summary>
    public static GridTransfer? Choose(Stencil fine, Workers workers)
    {
        AxisShape[] shapes = fine.Lines.Shapes;
        double[] coupling = [.. shapes.Select((shape, k) => AxisTransfer.CanCoarsen(shape) ? Coupling(fine, k) : 0)];
        var axes = new AxisTransfer[shapes.Length];
        for (int k = 0; k < shapes.Length; k++)
        {
            bool isWeak = coupling[k] < StrongCoupling * coupling.Max();
            axes[k] = new AxisTransfer(shapes[k], isCoarsened: AxisTransfer.CanCoarsen(shapes[k]) && !isWeak);
        }

        return axes.Any(axis => axis.IsCoarsened) ? new GridTransfer(fine, axes, workers) : null;
    }

    /// <summary>Sets b to the full weighting of the fine residual, and x to 0, on some coarse lines.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Restrict(float[] line, int firstLine, int endLine)
    {
        foreach (int origin in Coarse.Lines.Origins.AsSpan(firstLine..endLine))
        {
            Array.Clear(line);
            AddResidualsAround(origin, axis: 0, fineOrigin: 0, weight: 1, line);
            Array.Clear(Coarse.X, origin, Coarse.Lines.Length);
            if (axes[lastAxis].KeepsEveryOther)
            {
                RestrictEveryOther(line, origin);
            }
            else
            {
                RestrictByParts(line, origin);
            }
        }
    }

    /// <summary>Adds the interpolant of the coarse x to the fine one, on some fine lines.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Correct(float[] line, int firstLine, int endLine)
    {
        foreach (int origin in lines.Origins.AsSpan(firstLine..endLine))
        {
            BlendCoarseLinesAround(origin, line);
            if (axes[lastAxis].KeepsEveryOther)
            {
                CorrectEveryOther(line, origin);
            }
            else
            {
                CorrectByShares(line, origin);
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
            int node = origin + lines.First + (int)(sample * GoldenRatio % 1 * (lines.End - lines.First));
            sum += (double)stencil.Down[axis][node] + stencil.Up[axis][node];
            for (int p = 0; p < stencil.Pairs.Length; p++)
            {
                bool isOfAxis = stencil.Pairs[p].First == axis || stencil.Pairs[p].Second == axis;
                sum += isOfAxis ? 2 * Math.Abs(stencil.Diagonal[p][node]) : 0;
            }
        }

        return sum;
    }

    /// <summary>Adds the weighted residuals of the fine lines around a coarse one, an axis at a time.</summary>
    [MethodImpl(Kernel.Hot)]
    private void AddResidualsAround(int coarseOrigin, int axis, int fineOrigin, float weight, float[] line)
    {
        if (axis == lastAxis)
        {
            fine.AddResidual(fineOrigin, weight, line);
            return;
        }

        AxisTransfer along = axes[axis];
        int c = Coarse.Lines.Index(coarseOrigin, axis);
        for (int part = along.FirstPart[c]; part < along.FirstPart[c + 1]; part++)
        {
            (int index, float share) = along.Parts[part];
            AddResidualsAround(
                coarseOrigin,
                axis + 1,
                fineOrigin + (index * lines.Strides[axis]),
                weight * share,
                line
            );
        }
    }

    /// <summary>Equals <see cref="RestrictByParts"/>, whose weights are then ¼, ½, ¼.</summary>
    [MethodImpl(Kernel.Inline)]
    private void RestrictEveryOther(float[] line, int origin)
    {
        // The last vector may have run into the boundary node.
        line[lines.Length - 1] = 0;
        float[] b = Coarse.B;
        int end = Coarse.Lines.End;
        for (int c = 1; c < end; c++)
        {
            b.At(origin + c) = (line.At(2 * c) / 2) + ((line.At((2 * c) - 1) + line.At((2 * c) + 1)) / 4);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void RestrictByParts(float[] line, int origin)
    {
        float[] b = Coarse.B;
        int[] firstPart = axes[lastAxis].FirstPart;
        (int Index, float Weight)[] parts = axes[lastAxis].Parts;
        int end = Coarse.Lines.End;
        for (int c = Coarse.Lines.First; c < end; c++)
        {
            float sum = 0;
            for (int part = firstPart.At(c); part < firstPart.At(c + 1); part++)
            {
                sum += parts.At(part).Weight * line.At(parts.At(part).Index);
            }

            b.At(origin + c) = sum;
        }
    }

    /// <summary>Equals <see cref="CorrectByShares"/>, whose shares are then 0 and ½ in turn.</summary>
    [MethodImpl(Kernel.Inline)]
    private void CorrectEveryOther(float[] line, int origin)
    {
        float[] x = fine.X;
        float[] discount = fine.Discount;
        int end = lines.End;
        for (int i = 1; i < end; i++)
        {
            // The two coarse nodes are one and the same, unless i lies between them.
            float correction = (line.At(i >> 1) + line.At((i + 1) >> 1)) / 2;
            x.At(origin + i) += Stencil.IsWall(discount.At(origin + i)) ? 0 : correction;
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void CorrectByShares(float[] line, int origin)
    {
        float[] x = fine.X;
        float[] discount = fine.Discount;
        int[] below = axes[lastAxis].Below;
        int[] above = axes[lastAxis].Above;
        float[] share = axes[lastAxis].Share;
        int end = lines.End;
        for (int i = lines.First; i < end; i++)
        {
            float lower = line.At(below.At(i));
            float correction = lower + (share.At(i) * (line.At(above.At(i)) - lower));
            x.At(origin + i) += Stencil.IsWall(discount.At(origin + i)) ? 0 : correction;
        }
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
                bool isAbove = Kernel.HasBit(corner, k);
                source += (isAbove ? axes[k].Above[index] : axes[k].Below[index]) * Coarse.Lines.Strides[k];
                weight *= isAbove ? axes[k].Share[index] : 1 - axes[k].Share[index];
            }

            if (weight > 0)
            {
                TensorPrimitives.MultiplyAdd(Coarse.X.AsSpan(source, length), weight, blend, blend);
            }
        }
    }
}
