using StochasticGames.Linear;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>A nonsymmetric M-matrix A with random entries, a random x, and b = Ax.</summary>
internal sealed class LinearPlant
{
    /// <summary>Small enough that smoothing alone would take hundreds of sweeps.</summary>
    private const double UsualLeak = 0.05;

    private const double LeastWeight = 0.5;

    /// <param name="rows">The size of A.</param>
    /// <param name="neighbours">For a row, the columns off its diagonal. Those outside the matrix are dropped.</param>
    /// <param name="leak">What each row sums to. The entries off its diagonal sum to about −1.</param>
    /// <param name="noise">The data.</param>
    private LinearPlant(int rows, Func<int, IEnumerable<int>> neighbours, double leak, Noise noise)
    {
        Noise weights = noise.For("weights");
        List<(int Row, int Column, double Value)> entries = [];
        for (int row = 0; row < rows; row++)
        {
            int[] columns = [.. neighbours(row).Where(column => column >= 0 && column < rows && column != row)];
            double diagonal = leak;
            foreach (int column in columns)
            {
                double weight = weights.For(row).For(column).Between(LeastWeight, 2 - LeastWeight) / columns.Length;
                entries.Add((row, column, -weight));
                diagonal += weight;
            }

            entries.Add((row, row, diagonal));
        }

        Leak = leak;
        A = new SparseMatrix(rows, entries);
        X = noise.For("x").Vector(rows, -1, 1);
        B = LinearLaws.Times(A, X);
    }

    public SparseMatrix A { get; }

    public double[] X { get; }

    public double[] B { get; }

    /// <summary>Since every row sums to this, ‖A⁻¹‖∞ is its inverse.</summary>
    public double Leak { get; }

    /// <summary>The five-point stencil on a square that is filled row by row.</summary>
    public static LinearPlant Square(int rows, Noise noise)
    {
        int width = (int)Math.Ceiling(Math.Sqrt(rows));
        return new LinearPlant(rows, row => [row - width, row - 1, row + 1, row + width], UsualLeak, noise);
    }

    /// <summary>A tridiagonal matrix in which the first, the middle and the last row are full.</summary>
    public static LinearPlant WithLongRows(int length, Noise noise)
    {
        return new LinearPlant(length, Neighbours, UsualLeak, noise);

        IEnumerable<int> Neighbours(int row)
        {
            bool isFull = row == 0 || row == length / 2 || row == length - 1;
            return isFull ? Enumerable.Range(0, length) : [row - 1, row + 1];
        }
    }

    /// <summary>A tridiagonal matrix in which the middle column is full.</summary>
    public static LinearPlant WithLongColumn(int length, Noise noise) =>
        new(length, row => [row - 1, row + 1, length / 2], UsualLeak, noise);

    public static LinearPlant Dense(int rows, Noise noise) =>
        new(rows, _ => Enumerable.Range(0, rows), UsualLeak, noise);

    /// <summary>Each unknown hangs on the next, and so little leaks that the first one feels the last.</summary>
    public static LinearPlant Chain(int length, Noise noise) => new(length, row => [row + 1], 1.0 / length, noise);
}
