namespace StochasticGames.Reference.Multigrid;

/// <summary>A sparse matrix as a list of rows, each sorted by column.</summary>
/// <remarks>
/// Once its token is cancelled, all work on the matrix throws <see cref="OperationCanceledException"/>: building it,
/// products, sweeps, multigrid and factorization. The solver that gave the token catches it, and returns its last whole
/// iterate.
/// </remarks>
internal sealed class Matrix
{
    /// <summary>Repeated columns in a row add up.</summary>
    public Matrix(
        int columns,
        IEnumerable<IEnumerable<(int Column, double Value)>> rows,
        CancellationToken cancellation = default
    )
    {
        ColumnCount = columns;
        Cancellation = cancellation;
        Rows = [.. rows.Until(cancellation).Select(Merged)];
    }

    public CancellationToken Cancellation { get; }

    public (int Column, double Value)[][] Rows { get; }

    public int ColumnCount { get; }

    public int Size => Rows.Length;

    /// <summary>0, 1, …, one for each row.</summary>
    public IEnumerable<int> Indices => Enumerable.Range(0, Size).Until(Cancellation);

    public double[] Diagonal =>
        field ??= Vectors.Tabulate(Size, i => Array.Find(Rows[i], entry => entry.Column == i).Value);

    /// <summary>Rows to be filled, for the constructor.</summary>
    public static List<(int Column, double Value)>[] EmptyRows(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new List<(int Column, double Value)>())];

    public IEnumerable<(int Column, double Value)> OffDiagonal(int i) => Rows[i].Where(entry => entry.Column != i);

    public double RowTimes(int i, double[] x)
    {
        Cancellation.ThrowIfCancellationRequested();
        double sum = 0;
        foreach ((int column, double value) in Rows[i])
        {
            sum += value * x[column];
        }

        return sum;
    }

    public double[] Times(double[] x) => Vectors.Tabulate(Size, i => RowTimes(i, x));

    public double[] Residual(double[] b, double[] x) => Vectors.Tabulate(Size, i => b[i] - RowTimes(i, x));

    public Matrix Times(Matrix other)
    {
        return new Matrix(other.ColumnCount, Indices.Select(TermsOfRow), Cancellation);

        IEnumerable<(int Column, double Value)> TermsOfRow(int i)
        {
            foreach ((int k, double aik) in Rows[i])
            {
                foreach ((int j, double bkj) in other.Rows[k])
                {
                    yield return (j, aik * bkj);
                }
            }
        }
    }

    public Matrix Transposed()
    {
        List<(int Column, double Value)>[] transposed = EmptyRows(ColumnCount);
        foreach (int i in Indices)
        {
            foreach ((int j, double aij) in Rows[i])
            {
                transposed[j].Add((i, aij));
            }
        }

        return new Matrix(Size, transposed, Cancellation);
    }

    /// <summary>Solves each row in turn for its own unknown.</summary>
    public void GaussSeidel(double[] b, double[] x, IEnumerable<int> order)
    {
        foreach (int i in order)
        {
            x[i] += (b[i] - RowTimes(i, x)) / Diagonal[i];
        }
    }

    private static (int Column, double Value)[] Merged(IEnumerable<(int Column, double Value)> row) =>
        row.AggregateBy(entry => entry.Column, 0.0, (sum, entry) => sum + entry.Value)
            .Select(sum => (sum.Key, sum.Value))
            .OrderBy(entry => entry.Key)
            .ToArray();
}
