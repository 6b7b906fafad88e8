namespace StochasticGames.Linear;

/// <summary>An immutable square matrix in compressed rows.</summary>
public sealed class SparseMatrix
{
    /// <summary>Builds a matrix from its entries.</summary>
    /// <param name="size">The number of rows, and of columns.</param>
    /// <param name="entries">In any order, numbered from 0. Repeated entries add up.</param>
    /// <exception cref="InvalidInputException">
    /// There is no row, or an entry is outside the matrix or not finite.
    /// </exception>
    public SparseMatrix(int size, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        if (size <= 0)
        {
            throw new InvalidInputException("the matrix has no rows");
        }

        IEnumerable<(int, int, double)> diagonal = Enumerable.Range(0, size).Select(i => (i, i, 0.0));
        (int Row, int Column, double Value)[] all = [.. diagonal, .. entries];
        long[] places = Array.ConvertAll(all, entry => Place(size, entry.Row, entry.Column, entry.Value));
        Array.Sort(places, all);

        GrowingArray<int> columns = new();
        GrowingArray<double> values = new();
        Start = new int[size + 1];
        for (int k = 0; k < all.Length; k++)
        {
            if (k == 0 || places[k] != places[k - 1])
            {
                columns.Add(all[k].Column);
                values.Add(0);
            }

            values[values.Count - 1] += all[k].Value;
            Start[all[k].Row + 1] = values.Count;
        }

        Columns = columns.Release();
        Values = values.Release();
    }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size => Start.Length - 1;

    /// <summary>The stored entries, row by row. The diagonal is always among them.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries
    {
        get
        {
            for (int row = 0; row < Size; row++)
            {
                for (int k = Start[row]; k < Start[row + 1]; k++)
                {
                    yield return (row, Columns[k], Values[k]);
                }
            }
        }
    }

    /// <summary>Where each row's entries begin, and one entry more.</summary>
    internal int[] Start { get; }

    /// <summary>Sorted within each row.</summary>
    internal int[] Columns { get; }

    internal double[] Values { get; }

    internal double Diagonal(int row) =>
        Values[Array.BinarySearch(Columns, Start[row], Start[row + 1] - Start[row], row)];

    /// <summary>Where a usable entry stands when the matrix is read row by row.</summary>
    private static long Place(int size, int row, int column, double value)
    {
        if (!double.IsFinite(value))
        {
            throw new InvalidInputException($"row {row}, column {column}: the entry is {Wording.Number(value)}");
        }

        if (row < 0 || row >= size || column < 0 || column >= size)
        {
            throw new InvalidInputException($"row {row}, column {column}: the entry is outside the matrix");
        }

        return ((long)row * size) + column;
    }
}
