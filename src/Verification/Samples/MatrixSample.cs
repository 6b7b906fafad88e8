using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>A payoff matrix, with the seed for whatever else a law draws.</summary>
internal sealed record MatrixSample(double[][] Rows, int Salt)
{
    public static Arbitrary<MatrixSample> Any { get; } = Arb.From(Matrices, Shrink);

    public int RowCount => Rows.Length;

    public int ColumnCount => Rows[0].Length;

    public double Largest => Rows.Max(row => row.Max(Math.Abs));

    private static Gen<MatrixSample> Matrices =>
        from family in Payoffs.Family
        from rows in Payoffs.Size
        from columns in Payoffs.Size
        from table in Payoffs.Table(family, rows, columns)
        from salt in GameGenerator.Salts
        select new MatrixSample(table, salt);

    /// <summary>A matrix that is shown and saved if the law fails.</summary>
    public static double[,] Tabulate(int rows, int columns, Func<int, int, double> entry)
    {
        double[,] matrix = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return Exhibits.Note(matrix, ".json", () => GameJson.Text(AsGame(matrix)));
    }

    /// <summary>This matrix, or another one of its shape.</summary>
    public double[,] Matrix(Func<int, int, double>? entry = null) =>
        Tabulate(RowCount, ColumnCount, entry ?? ((i, j) => Rows[i][j]));

    /// <summary>A game of one state and one step.</summary>
    private static MarkovGame AsGame(double[,] matrix)
    {
        IEnumerable<OutcomeSample> outcomes = matrix.Cast<double>().Select(payoff => OutcomeSample.Certain(payoff, 0));
        OutcomeSample[][] table = [.. outcomes.Chunk(matrix.GetLength(1))];
        return new GameSample(new GameRules { Discount = 0 }, [table], Salt: 0).Build();
    }

    private static IEnumerable<MatrixSample> Shrink(MatrixSample sample)
    {
        IEnumerable<double[][]> oneEntrySimpler = sample.Rows.Simpler(row => row.Simpler(Payoffs.Shrink));
        IEnumerable<double[][]> tables = sample
            .Rows.Smaller()
            .Concat(sample.EqualEntriesSimpler())
            .Concat(oneEntrySimpler);
        return tables.Select(rows => sample with { Rows = rows });
    }

    /// <summary>A failure may depend on a tie, which changing one entry would break.</summary>
    private IEnumerable<double[][]> EqualEntriesSimpler() =>
        from entry in Rows.SelectMany(row => row).Distinct()
        from simpler in Payoffs.Shrink(entry)
        select Array.ConvertAll(Rows, row => Array.ConvertAll(row, x => x == entry ? simpler : x));
}
