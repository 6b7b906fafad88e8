using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Linear;

/// <summary>A sparse matrix in compressed rows, whose arrays are reused when it is filled again.</summary>
internal sealed class CsrMatrix
{
    private int[] starts = [0], columns = [];
    private double[] values = [];

    public int Rows { get; private set; }

    public int[] Start => starts;

    public int[] Columns => columns;

    public double[] Values => values;

    public int EntryCount => starts[Rows];

    public void FitRows(int rows)
    {
        Kernel.Fit(ref starts, rows + 1);
        (Rows, starts[0]) = (rows, 0);
    }

    public void FitEntries(int count)
    {
        Kernel.Fit(ref columns, count);
        Kernel.Fit(ref values, count);
    }

    [MethodImpl(Kernel.Hot)]
    public void SortRow(int row)
    {
        (int first, int end) = (Start[row], Start[row + 1]);
        if (end - first > 32)
        {
            Array.Sort(columns, values, first, end - first);
            return;
        }

        for (int t = first + 1; t < end; t++)
        {
            (int column, double value, int k) = (columns.At(t), values.At(t), t);
            for (; k > first && columns.At(k - 1) > column; k--)
            {
                (columns.At(k), values.At(k)) = (columns.At(k - 1), values.At(k - 1));
            }

            (columns.At(k), values.At(k)) = (column, value);
        }
    }

    /// <summary>result ← Ax.</summary>
    public void Multiply(double[] x, double[] result, Workers workers) => workers.For(Rows, EntryCount, [MethodImpl(Kernel.Hot)] (_, start, end) =>
    {
        (int[] first, int[] to, double[] a, double[] input, double[] output) = (Start, columns, values, x, result);
        for (int row = start; row < end; row++)
        {
            output.At(row) = Kernel.Gather(a, to, first.At(row), first.At(row + 1), input);
        }
    });
}
