using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>Consecutive rows of a matrix whose size is not known beforehand.</summary>
internal sealed class RowBuffer(int[] start, int firstRow, int capacity)
{
    private int row = firstRow;

    public int[] Columns { get; private set; } = GC.AllocateUninitializedArray<int>(capacity);

    public double[] Values { get; private set; } = GC.AllocateUninitializedArray<double>(capacity);

    public int Count { get; private set; }

    /// <summary>Appends a row with these columns, and returns the place for its values.</summary>
    [MethodImpl(Kernel.Inline)]
    public Span<double> AddRow(ReadOnlySpan<int> columns)
    {
        if (Count + columns.Length > Columns.Length)
        {
            Grow(columns.Length);
        }

        for (int k = 0; k < columns.Length; k++)
        {
            Columns.At(Count + k) = columns[k];
        }

        Count += columns.Length;
        row++;
        start[row] = Count;
        return Values.AsSpan(Count - columns.Length, columns.Length);
    }

    public void Append(RowBuffer other)
    {
        if (Count + other.Count > Columns.Length)
        {
            Grow(other.Count);
        }

        Array.Copy(other.Columns, 0, Columns, Count, other.Count);
        Array.Copy(other.Values, 0, Values, Count, other.Count);
        Count += other.Count;
    }

    private void Grow(int more)
    {
        int[] columns = GC.AllocateUninitializedArray<int>(2 * (Count + more));
        double[] values = GC.AllocateUninitializedArray<double>(2 * (Count + more));
        Array.Copy(Columns, columns, Count);
        Array.Copy(Values, values, Count);
        Columns = columns;
        Values = values;
    }
}
