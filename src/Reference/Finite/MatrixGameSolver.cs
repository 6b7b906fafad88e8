using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// A matrix game as a linear program. MAX plays row i with the probability xᵢ, and MIN column j with yⱼ. The answer of
/// the floating-point simplex method is kept if the two strategies guarantee the same up to rounding; otherwise the
/// program is solved again in integers.
/// </summary>
internal sealed class MatrixGameSolver : IMatrixGameSolver
{
    /// <summary>What a row's or column's payoff may be off by, for each action, as a share of its terms.</summary>
    private const double RoundingPerAction = 4 * Roundoff;

    public MatrixGameSolution Solve(double[,] payoff)
    {
        MatrixGameSolution.CheckPayoff(payoff);
        double[][] a = new double[payoff.GetLength(0)][];
        for (int i = 0; i < a.Length; i++)
        {
            a[i] = Tabulate(payoff.GetLength(1), j => payoff[i, j]);
        }

        (double value, double[] x, double[] y) = Solve(a, CancellationToken.None);
        return new MatrixGameSolution(value, [.. x], [.. y]);
    }

    public static (double Value, double[] X, double[] Y) Solve(double[][] a, CancellationToken cancellation)
    {
        (double[] x, double[] y) = Simplex.Solve(a, cancellation);

        // If the exact method is cancelled, the rough strategies stay. They can widen a bound, but not break it.
        if (!AreOptimal(a, x, y) && ExactSimplex.Solve(a, cancellation) is { } exact)
        {
            x = exact.X;
            y = exact.Y;
        }

        double[] rowPayoffs = Tabulate(a.Length, i => Dot(a[i], y));
        return (Dot(x, rowPayoffs), x, y);
    }

    /// <summary>No column pays less than any row earns, once each sum is allowed its own rounding.</summary>
    private static bool AreOptimal(double[][] a, double[] x, double[] y)
    {
        double share = (x.Length + y.Length) * RoundingPerAction;
        double[] columnPayoffs = new double[y.Length];
        double[] rowPayoffs = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = 0; j < y.Length; j++)
            {
                double allowance = share * Math.Abs(a[i][j]);
                columnPayoffs[j] += x[i] * (a[i][j] + allowance);
                rowPayoffs[i] += y[j] * (a[i][j] - allowance);
            }
        }

        return columnPayoffs.Min() >= rowPayoffs.Max();
    }
}
