using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>Transposes and products of compressed rows.</summary>
internal static class SparseProducts
{
    /// <summary>In the units of <see cref="Workers"/>, for each entry of A.</summary>
    private const long WorkOfGalerkin = 8;

    /// <summary>Aᵀ, with sorted rows.</summary>
    public static CsrMatrix Transpose(CsrMatrix a, int columnCount, CancellationToken cancellation = default) =>
        Transpose(a.Rows, columnCount, a.Start, a.Columns, a.Values, cancellation);

    /// <summary>The transpose of a square pattern, with sorted rows and no values.</summary>
    public static CsrMatrix TransposePattern(int rows, int[] start, int[] columns, CancellationToken cancellation) =>
        Transpose(rows, rows, start, columns, values: null, cancellation);

    /// <summary>
    /// Equals RAP with sorted rows. It forms one row of RA at a time, and so never stores that product.
    /// </summary>
    public static CsrMatrix Galerkin(CsrMatrix r, CsrMatrix a, CsrMatrix p, Workers workers)
    {
        var rowsOfRa = new Accumulator?[workers.Count];
        var rowsOfRap = new Accumulator?[workers.Count];
        return CsrMatrix.Assemble(r.Rows, WorkOfGalerkin * a.EntryCount, a.EntryCount, workers, AddRows);

        [MethodImpl(Kernel.Hot)]
        void AddRows(int worker, int first, int end, RowBuffer rows)
        {
            Accumulator ra = rowsOfRa[worker] ??= new Accumulator(a.Rows);
            Accumulator rap = rowsOfRap[worker] ??= new Accumulator(r.Rows);
            for (int row = first; row < end; row++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                for (int t = r.Start[row]; t < r.Start[row + 1]; t++)
                {
                    ra.AddRow(a, r.Columns.At(t), r.Values.At(t));
                }

                for (int k = 0; k < ra.Count; k++)
                {
                    rap.AddRow(p, ra.Columns.At(k), ra.Sums.At(k));
                }

                Span<int> columns = rap.Columns.AsSpan(0, rap.Count);
                CsrMatrix.Sort(columns);
                Span<double> values = rows.AddRow(columns);
                for (int k = 0; k < columns.Length; k++)
                {
                    values.At(k) = rap.SumAt(columns[k]);
                }

                ra.Clear();
                rap.Clear();
            }
        }
    }

    /// <summary>A counting sort of the entries by their column.</summary>
    [MethodImpl(Kernel.Hot)]
    private static CsrMatrix Transpose(
        int rows,
        int columnCount,
        int[] start,
        int[] columns,
        double[]? values,
        CancellationToken cancellation
    )
    {
        // Entry j + 1 is where column j's next entry goes. At the end, that is where column j + 1 starts.
        int[] next = new int[columnCount + 2];
        for (int t = 0; t < start[rows]; t++)
        {
            next.At(columns.At(t) + 2)++;
        }

        for (int j = 2; j < next.Length; j++)
        {
            next[j] += next[j - 1];
        }

        int[] movedRows = GC.AllocateUninitializedArray<int>(start[rows]);
        double[] movedValues = GC.AllocateUninitializedArray<double>(values is null ? 0 : start[rows]);
        for (int i = 0; i < rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int end = start.At(i + 1);
            for (int t = start.At(i); t < end; t++)
            {
                int place = next.At(columns.At(t) + 1)++;
                movedRows.At(place) = i;
                if (values is not null)
                {
                    movedValues.At(place) = values.At(t);
                }
            }
        }

        return new CsrMatrix(columnCount, next, movedRows, movedValues);
    }

    /// <summary>A sparse row under construction.</summary>
    private sealed class Accumulator(int length)
    {
        /// <summary>
        /// Each column's place in the row, plus the offset. One from an earlier row is lower, so none is wiped.
        /// </summary>
        private readonly int[] slots = new int[length];

        private int offset = 1;

        public int[] Columns { get; } = GC.AllocateUninitializedArray<int>(length);

        public double[] Sums { get; } = GC.AllocateUninitializedArray<double>(length);

        public int Count { get; private set; }

        /// <summary>Adds a multiple of a matrix's row.</summary>
        [MethodImpl(Kernel.Inline)]
        public void AddRow(CsrMatrix m, int row, double factor)
        {
            int[] columns = m.Columns;
            double[] values = m.Values;
            int firstSlot = offset;
            int count = Count;
            int end = m.Start.At(row + 1);
            for (int t = m.Start.At(row); t < end; t++)
            {
                int j = columns.At(t);
                int place = slots.At(j) - firstSlot;
                if (place >= 0)
                {
                    Sums.At(place) += factor * values.At(t);
                    continue;
                }

                slots.At(j) = firstSlot + count;
                Columns.At(count) = j;
                Sums.At(count) = factor * values.At(t);
                count++;
            }

            Count = count;
        }

        public double SumAt(int column) => Sums.At(slots.At(column) - offset);

        public void Clear()
        {
            offset += Count;
            Count = 0;
            if (offset > int.MaxValue - slots.Length)
            {
                Array.Clear(slots);
                offset = 1;
            }
        }
    }
}
