namespace StochasticGames.Examples;

/// <summary>Gaussian elimination on a dense matrix. It does not pivot, which an M-matrix does not need.</summary>
internal static class Elimination
{
    /// <summary>The matrix takes the square of this in memory. The solvers pass larger problems to an engine.</summary>
    public const int MostUnknowns = 256;

    /// <returns>The x of Ax = b. After a zero pivot it is not finite.</returns>
    public static double[] Solve(double[,] matrix, ReadOnlySpan<double> b)
    {
        double[,] a = (double[,])matrix.Clone();
        double[] x = b.ToArray();
        int n = x.Length;
        for (int k = 0; k < n; k++)
        {
            for (int i = k + 1; i < n; i++)
            {
                if (a[i, k] == 0)
                {
                    continue;
                }

                double factor = a[i, k] / a[k, k];
                for (int j = k + 1; j < n; j++)
                {
                    a[i, j] -= factor * a[k, j];
                }

                x[i] -= factor * x[k];
            }
        }

        for (int i = n - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < n; j++)
            {
                x[i] -= a[i, j] * x[j];
            }

            x[i] /= a[i, i];
        }

        return x;
    }
}
