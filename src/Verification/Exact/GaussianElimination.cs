using Fractions;

namespace StochasticGames.Verification.Exact;

/// <summary>Linear equations in fractions. Nothing is rounded, so any pivot that is not 0 will do.</summary>
internal static class GaussianElimination
{
    /// <summary>Solves Ax = b for a regular matrix, given by rows. Neither argument is changed.</summary>
    public static Fraction[] Solve(Fraction[][] matrix, Fraction[] rightSide)
    {
        Fraction[][] a = Array.ConvertAll(matrix, row => row.ToArray());
        Fraction[] b = [.. rightSide];
        for (int k = 0; k < a.Length; k++)
        {
            int pivot = Array.FindIndex(a, k, row => !row[k].IsZero);
            (a[k], a[pivot]) = (a[pivot], a[k]);
            (b[k], b[pivot]) = (b[pivot], b[k]);
            EliminateBelow(a, b, k);
        }

        return SubstituteBack(a, b);
    }

    /// <summary>Clears column k under the diagonal. Most entries are 0, and are passed over.</summary>
    private static void EliminateBelow(Fraction[][] a, Fraction[] b, int k)
    {
        for (int i = k + 1; i < a.Length; i++)
        {
            if (a[i][k].IsZero)
            {
                continue;
            }

            Fraction factor = a[i][k] / a[k][k];
            b[i] -= factor * b[k];
            for (int j = k; j < a.Length; j++)
            {
                if (!a[k][j].IsZero)
                {
                    a[i][j] -= factor * a[k][j];
                }
            }
        }
    }

    private static Fraction[] SubstituteBack(Fraction[][] a, Fraction[] b)
    {
        var x = new Fraction[a.Length];
        for (int i = a.Length - 1; i >= 0; i--)
        {
            Fraction known = Fraction.Zero;
            for (int j = i + 1; j < a.Length; j++)
            {
                known += a[i][j] * x[j];
            }

            x[i] = (b[i] - known) / a[i][i];
        }

        return x;
    }
}
