using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Derives a coarse <see cref="Stencil"/> from the fine one. The rates along an axis come from eliminating the skipped
/// node, which follows drift, free boundaries and even node counts without a special case.
/// </summary>
internal sealed class CoarseRates(Stencil fine, Stencil coarse, AxisTransfer[] axes)
{
    private readonly InnerLines lines = fine.Lines;

    /// <summary>The fine index along the line that each coarse one takes its rates from.</summary>
    private readonly int[] source = axes[^1].Source;

    /// <summary>Derives the discount and the rates of some coarse lines.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Derive(int firstLine, int endLine)
    {
        foreach (int origin in coarse.Lines.Origins.AsSpan(firstLine..endLine))
        {
            int fineOrigin = FineOrigin(origin);
            Copy(fine.Discount, fineOrigin, coarse.Discount, origin);
            for (int k = 0; k < axes.Length; k++)
            {
                if (axes[k].IsCoarsened)
                {
                    EliminateSkippedNodes(k, side: -1, fineOrigin, origin);
                    EliminateSkippedNodes(k, side: 1, fineOrigin, origin);
                }
                else
                {
                    Copy(fine.Down[k], fineOrigin, coarse.Down[k], origin);
                    Copy(fine.Up[k], fineOrigin, coarse.Up[k], origin);
                }
            }

            for (int p = 0; p < fine.Pairs.Length; p++)
            {
                RescaleDiagonal(p, fineOrigin, origin);
            }
        }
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
        for (int k = 0; k < axes.Length - 1; k++)
        {
            node += axes[k].Source[coarse.Lines.Index(coarseOrigin, k)] * lines.Strides[k];
        }

        return node;
    }

    [MethodImpl(Kernel.Inline)]
    private void Copy(float[] from, int fineOrigin, float[] to, int coarseOrigin)
    {
        int end = coarse.Lines.End;
        for (int c = coarse.Lines.First; c < end; c++)
        {
            to.At(coarseOrigin + c) = from.At(fineOrigin + source.At(c));
        }
    }

    /// <summary>
    /// The coarse rates towards one side. Only at the two ends of a line does the neighbour's place vary.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void EliminateSkippedNodes(int axis, int side, int fineOrigin, int coarseOrigin)
    {
        int first = coarse.Lines.First;
        int end = coarse.Lines.End;
        if (axis < axes.Length - 1)
        {
            Eliminate(axis, side, lines.Index(fineOrigin, axis), fineOrigin, coarseOrigin, first..end);
            return;
        }

        Eliminate(axis, side, index: 1, fineOrigin, coarseOrigin, 1..Math.Max(1, coarse.Lines.Length - 1));
        Eliminate(axis, side, source[first], fineOrigin, coarseOrigin, first..(first + 1));
        Eliminate(axis, side, source[end - 1], fineOrigin, coarseOrigin, (end - 1)..end);
    }

    /// <summary>The same for a run of coarse nodes whose fine ones have neighbours like those of one index.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Eliminate(int axis, int side, int index, int fineOrigin, int coarseOrigin, Range run)
    {
        float[] discount = fine.Discount;
        float[] towards = side > 0 ? fine.Up[axis] : fine.Down[axis];
        float[] away = side > 0 ? fine.Down[axis] : fine.Up[axis];
        float[] coarseRates = side > 0 ? coarse.Up[axis] : coarse.Down[axis];

        // Beyond a reflecting end, onward is the other way.
        AxisShape shape = lines.Shapes[axis];
        bool isMirrored = !shape.Wraps && shape.ToNeighbour(index, side) != side;
        float[] onward = isMirrored ? away : towards;
        float[] back = isMirrored ? towards : away;
        int offset = lines.Offset(axis, index, side);

        // A diffusion's rate falls as the step's square, and half of its jumps go on.
        float factor = (float)(2 * axes[axis].Ratio * axes[axis].Ratio);
        int[] sources = source;
        for (int c = run.Start.Value; c < run.End.Value; c++)
        {
            int node = fineOrigin + sources.At(c);
            int skipped = node + offset;
            float goesOn = ShareGoingOn(discount.At(skipped), onward.At(skipped), back.At(skipped));
            coarseRates.At(coarseOrigin + c) = towards.At(node) * goesOn * factor;
        }
    }

    /// <summary>
    /// The same cross term on the coarse steps. If only one of its axes is coarsened, the diagonal takes more from that
    /// one, and gives some back to the other.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void RescaleDiagonal(int pair, int fineOrigin, int coarseOrigin)
    {
        (int i, int j) = fine.Pairs[pair];
        float[] from = fine.Diagonal[pair];
        float[] to = coarse.Diagonal[pair];
        float factor = (float)(axes[i].Ratio * axes[j].Ratio);
        int end = coarse.Lines.End;
        for (int c = coarse.Lines.First; c < end; c++)
        {
            to.At(coarseOrigin + c) = from.At(fineOrigin + source.At(c)) * factor;
        }

        if (axes[i].Ratio != axes[j].Ratio)
        {
            GiveBack(i, (float)(axes[i].Ratio * axes[i].Ratio) - factor, from, fineOrigin, coarseOrigin);
            GiveBack(j, (float)(axes[j].Ratio * axes[j].Ratio) - factor, from, fineOrigin, coarseOrigin);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void GiveBack(int axis, float share, float[] diagonal, int fineOrigin, int coarseOrigin)
    {
        float[] down = coarse.Down[axis];
        float[] up = coarse.Up[axis];
        for (int c = coarse.Lines.First; c < coarse.Lines.End; c++)
        {
            float change = share * Math.Abs(diagonal.At(fineOrigin + source.At(c)));
            down.At(coarseOrigin + c) = float.MaxNative(down.At(coarseOrigin + c) + change, 0);
            up.At(coarseOrigin + c) = float.MaxNative(up.At(coarseOrigin + c) + change, 0);
        }
    }
}
