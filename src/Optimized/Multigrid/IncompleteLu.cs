using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// ILU(0): Gaussian elimination that drops all fill. It exists for every nonsingular M-matrix (Meijerink and van der
/// Vorst).
/// </summary>
internal sealed class IncompleteLu(int n, CancellationToken cancellation = default)
{
    /// <summary>A slot that comes before every row.</summary>
    private const int NoSlot = -1;

    /// <summary>The place of each row's diagonal entry.</summary>
    private readonly int[] diagonal = new int[n];

    /// <summary>For each column, its place in the last row that had it.</summary>
    private readonly int[] slot = new int[n];

    private int[] start = [];
    private int[] columns = [];
    private double[] factors = [];

    /// <summary>
    /// Factors a matrix with sorted rows and a full diagonal. The factors' diagonal is stored inverted.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Factor(CsrMatrix a)
    {
        start = a.Start;
        columns = a.Columns;
        Kernel.Fit(ref factors, a.EntryCount);
        Array.Copy(a.Values, factors, a.EntryCount);
        Array.Fill(slot, NoSlot);
        double[] lu = factors;
        for (int i = 0; i < n; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = start[i]; k < start[i + 1]; k++)
            {
                slot.At(columns.At(k)) = k;
            }

            int t = start[i];
            for (; columns.At(t) < i; t++)
            {
                int pivot = columns.At(t);
                lu.At(t) *= lu.At(diagonal.At(pivot));
                Eliminate(diagonal.At(pivot) + 1, start.At(pivot + 1), t + 1, start[i + 1], factor: lu.At(t));
            }

            diagonal[i] = t;
            lu[t] = 1 / lu[t];
        }
    }

    /// <summary>z ← (LU)⁻¹r.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Apply(double[] r, double[] z)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] starts = start;
        int[] to = columns;
        int[] middle = diagonal;
        double[] lu = factors;
        for (int i = 0; i < middle.Length; i++)
        {
            double sum = r.At(i);
            for (int t = starts.At(i); t < middle[i]; t++)
            {
                sum = double.MultiplyAddEstimate(-lu.At(t), z.At(to.At(t)), sum);
            }

            z.At(i) = sum;
        }

        // Nearest column last, so that only one operation waits for the row just solved.
        for (int i = middle.Length - 1; i >= 0; i--)
        {
            double sum = z.At(i);
            for (int t = starts.At(i + 1) - 1; t > middle[i]; t--)
            {
                sum = double.MultiplyAddEstimate(-lu.At(t), z.At(to.At(t)), sum);
            }

            z.At(i) = sum * lu.At(middle[i]);
        }
    }

    /// <summary>
    /// Subtracts a multiple of the pivot row's entries from those of the current row that share their columns.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void Eliminate(int pivotFirst, int pivotEnd, int first, int end, double factor)
    {
        // Walking the shorter row keeps a state that leads everywhere from costing n².
        if (pivotEnd - pivotFirst > Thresholds.LongPivotRow * (end - first))
        {
            for (int t = first; t < end; t++)
            {
                int k = Array.BinarySearch(columns, pivotFirst, pivotEnd - pivotFirst, columns[t]);
                factors[t] -= k >= 0 ? factor * factors[k] : 0;
            }

            return;
        }

        for (int k = pivotFirst; k < pivotEnd; k++)
        {
            int t = slot.At(columns.At(k));
            if (t >= first)
            {
                factors.At(t) -= factor * factors.At(k);
            }
        }
    }
}
