using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>A sparse matrix in compressed rows, whose arrays are reused when it is filled again.</summary>
internal sealed class CsrMatrix(int rows, int[] start, int[] columns, double[] values)
{
    private int[] start = start;
    private int[] columns = columns;
    private double[] values = values;

    /// <summary>A matrix without rows, to be filled.</summary>
    public CsrMatrix()
        : this(rows: 0, start: [0], columns: [], values: []) { }

    /// <summary>Appends the rows from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public delegate void RowWriter(int worker, int first, int end, RowBuffer rows);

    /// <summary>
    /// How a row's product with x is combined with a given number. Each kind compiles to its own loop.
    /// </summary>
    private interface ICombination
    {
        static abstract double Of(double given, double product);
    }

    public int Rows { get; private set; } = rows;

    /// <summary>Where each row's entries begin, and one entry more.</summary>
    public int[] Start => start;

    public int[] Columns => columns;

    public double[] Values => values;

    public int EntryCount => start[Rows];

    /// <summary>Builds a matrix from a range of rows per thread. No row depends on where the ranges are cut.</summary>
    public static CsrMatrix Assemble(int rows, long work, int expectedEntries, Workers workers, RowWriter write)
    {
        var parts = new RowBuffer[work < Thresholds.LeastWorkToAssembleInParts ? 1 : workers.Count];
        int[] start = new int[rows + 1];
        workers.Each(parts.Length, WritePart);

        // The first part has room for the others.
        RowBuffer all = parts[0];
        for (int part = 1; part < parts.Length; part++)
        {
            for (int row = FirstRow(part); row < FirstRow(part + 1); row++)
            {
                start[row + 1] += all.Count;
            }

            all.Append(parts[part]);
        }

        return new CsrMatrix(rows, start, all.Columns, all.Values);

        int FirstRow(int part) => (int)((long)rows * part / parts.Length);

        void WritePart(int worker, int part)
        {
            int capacity = part == 0 ? expectedEntries : expectedEntries / parts.Length;
            parts[part] = new RowBuffer(start, FirstRow(part), capacity);
            write(worker, FirstRow(part), FirstRow(part + 1), parts[part]);
        }
    }

    [MethodImpl(Kernel.Inline)]
    public static void Sort(Span<int> keys)
    {
        if (keys.Length > Thresholds.LongestInsertionSort)
        {
            keys.Sort();
            return;
        }

        for (int t = 1; t < keys.Length; t++)
        {
            int key = keys[t];
            int k = t;
            for (; k > 0 && keys.At(k - 1) > key; k--)
            {
                keys.At(k) = keys.At(k - 1);
            }

            keys.At(k) = key;
        }
    }

    /// <summary>1/aᵢᵢ for a matrix with sorted rows, and 0 where a row stores no diagonal.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] InverseDiagonal()
    {
        double[] inverse = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            for (int t = start[row]; t < start[row + 1] && columns.At(t) <= row; t++)
            {
                inverse[row] = columns.At(t) == row ? 1 / values.At(t) : 0;
            }
        }

        return inverse;
    }

    public void FitRows(int count)
    {
        Kernel.Fit(ref start, count + 1);
        Rows = count;
        start[0] = 0;
    }

    public void FitEntries(int count)
    {
        Kernel.Fit(ref columns, count);
        Kernel.Fit(ref values, count);
    }

    [MethodImpl(Kernel.Hot)]
    public void SortRow(int row)
    {
        int first = start[row];
        int end = start[row + 1];
        if (end - first > Thresholds.LongestInsertionSort)
        {
            Array.Sort(columns, values, first, end - first);
            return;
        }

        for (int t = first + 1; t < end; t++)
        {
            int column = columns.At(t);
            double value = values.At(t);
            int k = t;
            for (; k > first && columns.At(k - 1) > column; k--)
            {
                columns.At(k) = columns.At(k - 1);
                values.At(k) = values.At(k - 1);
            }

            columns.At(k) = column;
            values.At(k) = value;
        }
    }

    /// <summary>result ← A·1.</summary>
    public void RowSums(double[] result, Workers workers) =>
        workers.For(Rows, EntryCount, (_, first, end) => RowSums(result, first, end));

    /// <summary>result ← Ax.</summary>
    public void Multiply(double[] x, double[] result, Workers workers) => Apply<Product>(result, x, result, workers);

    /// <summary>result += Ax.</summary>
    public void MultiplyAdd(double[] x, double[] result, Workers workers) => Apply<Sum>(result, x, result, workers);

    /// <summary>result ← b − Ax.</summary>
    public void Residual(double[] b, double[] x, double[] result, Workers workers) =>
        Apply<Difference>(b, x, result, workers);

    [MethodImpl(Kernel.Hot)]
    private void RowSums(double[] result, int first, int end)
    {
        for (int row = first; row < end; row++)
        {
            double sum = 0;
            for (int t = start[row]; t < start[row + 1]; t++)
            {
                sum += values.At(t);
            }

            result[row] = sum;
        }
    }

    private void Apply<T>(double[] given, double[] x, double[] result, Workers workers)
        where T : struct, ICombination =>
        workers.For(Rows, EntryCount, (_, first, end) => Apply<T>(given, x, result, first, end));

    [MethodImpl(Kernel.Hot)]
    private void Apply<T>(double[] given, double[] x, double[] result, int first, int end)
        where T : struct, ICombination
    {
        int[] rowStart = start;
        int[] rowColumns = columns;
        double[] rowValues = values;
        for (int row = first; row < end; row++)
        {
            double product = Kernel.GatherRow(rowValues, rowColumns, rowStart.At(row), rowStart.At(row + 1), x);
            result.At(row) = T.Of(given.At(row), product);
        }
    }

    private readonly struct Product : ICombination
    {
        public static double Of(double given, double product) => product;
    }

    private readonly struct Sum : ICombination
    {
        public static double Of(double given, double product) => given + product;
    }

    private readonly struct Difference : ICombination
    {
        public static double Of(double given, double product) => given - product;
    }
}
