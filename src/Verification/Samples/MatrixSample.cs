using System.Text.Json;
using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Samples;

/// <summary>A payoff matrix, with the seed for whatever else a law draws.</summary>
internal sealed record MatrixSample(double[][] Rows, int Salt)
{
    public static Arbitrary<MatrixSample> Any { get; } = Arb.From(
        from family in Payoffs.Family
        from rows in Payoffs.Size
        from columns in Payoffs.Size
        from table in Payoffs.Table(family, rows, columns)
        from salt in Gen.Choose(0, 9999)
        select new MatrixSample(table, salt),
        sample => sample.Rows.Smaller().Concat(sample.Rows.Simpler(row => row.Simpler(Payoffs.Shrink))).Select(rows => sample with { Rows = rows }));

    public int RowCount => Rows.Length;

    public int ColumnCount => Rows[0].Length;

    public double Largest => Rows.Max(row => row.Max(Math.Abs));

    public static double[,] Tabulate(int rows, int columns, Func<int, int, double> entry)
    {
        double[,] matrix = new double[rows, columns];
        for (int k = 0; k < matrix.Length; k++)
        {
            matrix[k / columns, k % columns] = entry(k / columns, k % columns);
        }

        return matrix;
    }

    public double[,] Matrix(Func<int, int, double>? entry = null) => Tabulate(RowCount, ColumnCount, entry ?? ((i, j) => Rows[i][j]));

    public override string ToString() => JsonSerializer.Serialize(Rows);
}
