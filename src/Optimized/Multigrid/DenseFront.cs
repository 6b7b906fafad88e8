using System.Numerics;
using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>A dense square block of <see cref="SparseLu"/>, stored row by row.</summary>
/// <param name="Places">The place in the elimination order of each row and column, with the pivots first.</param>
/// <param name="Pivots">How many of them this front eliminates.</param>
/// <param name="Entries">
/// After <see cref="Eliminate"/>: L and U, and in the trailing block the update for the parent.
/// </param>
internal sealed record DenseFront(int[] Places, int Pivots, double[] Entries)
{
    /// <summary>So many multiply-adds of an update count as one operation of <see cref="Workers"/>.</summary>
    private const int UpdatesPerOperation = 16;

    /// <summary>
    /// Equals Gaussian elimination of the pivots, without row exchanges. A panel of pivots is applied to each row at
    /// once, so that the row is read and written once for all of them.
    /// </summary>
    public void Eliminate(Workers workers, CancellationToken cancellation)
    {
        int m = Places.Length;
        for (int panel = 0; panel < Pivots && !cancellation.IsCancellationRequested; panel += Thresholds.Panel)
        {
            int first = panel;
            int end = Math.Min(Pivots, panel + Thresholds.Panel);
            for (int i = first + 1; i < end; i++)
            {
                EliminateInRow(i, first, endPivot: i, panelEnd: end);
            }

            long work = (long)(m - end) * (m - end) * (end - first) / UpdatesPerOperation;
            workers.For(m - end, work, (_, start, stop) =>
            {
                for (int i = end + start; i < end + stop; i++)
                {
                    EliminateInRow(i, first, endPivot: end, panelEnd: end);
                }
            });
        }
    }

    /// <summary>Row i's multipliers for some pivots, with their effect inside the panel.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Multipliers(double[] f, int m, int i, int firstPivot, int endPivot, int panelEnd)
    {
        for (int k = firstPivot; k < endPivot; k++)
        {
            double factor = f.At((i * m) + k) / f.At((k * m) + k);
            f.At((i * m) + k) = factor;
            for (int j = k + 1; j < panelEnd; j++)
            {
                f.At((i * m) + j) -= factor * f.At((k * m) + j);
            }
        }
    }

    /// <summary>
    /// Right of the panel, row i loses fᵢₖ times row k for each pivot k. Four vectors of it stay in registers.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static void Update(double[] f, int m, int i, int firstPivot, int endPivot, int panelEnd)
    {
        int w = Vector<double>.Count;
        ref double row = ref f.At(i * m);
        int j = panelEnd;
        for (; j + (4 * w) <= m; j += 4 * w)
        {
            ref double target = ref Unsafe.Add(ref row, j);
            Vector<double> s0 = Vector.LoadUnsafe(ref target);
            Vector<double> s1 = Vector.LoadUnsafe(ref target, (nuint)w);
            Vector<double> s2 = Vector.LoadUnsafe(ref target, (nuint)(2 * w));
            Vector<double> s3 = Vector.LoadUnsafe(ref target, (nuint)(3 * w));
            for (int k = firstPivot; k < endPivot; k++)
            {
                var factor = new Vector<double>(-Unsafe.Add(ref row, k));
                ref double source = ref f.At((k * m) + j);
                s0 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref source), s0);
                s1 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref source, (nuint)w), s1);
                s2 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref source, (nuint)(2 * w)), s2);
                s3 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref source, (nuint)(3 * w)), s3);
            }

            s0.StoreUnsafe(ref target);
            s1.StoreUnsafe(ref target, (nuint)w);
            s2.StoreUnsafe(ref target, (nuint)(2 * w));
            s3.StoreUnsafe(ref target, (nuint)(3 * w));
        }

        for (int k = firstPivot; k < endPivot; k++)
        {
            double factor = Unsafe.Add(ref row, k);
            for (int c = j; c < m; c++)
            {
                Unsafe.Add(ref row, c) -= factor * f.At((k * m) + c);
            }
        }
    }

    private void EliminateInRow(int i, int firstPivot, int endPivot, int panelEnd)
    {
        Multipliers(Entries, Places.Length, i, firstPivot, endPivot, panelEnd);
        Update(Entries, Places.Length, i, firstPivot, endPivot, panelEnd);
    }
}
