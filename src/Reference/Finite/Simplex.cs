using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// The tableau simplex method for: maximize Σ y subject to By ≤ 1 and y ≥ 0, where B is the m × n payoff matrix mapped
/// onto [1, 2]. MIN's strategy is y, and MAX's the dual solution, each scaled to sum to 1.
/// </summary>
/// <remarks>
/// The tableau's columns are the n variables, the m slacks and the right-hand side. Its rows are the m constraints and
/// the reduced costs. Nothing here is trusted: <see cref="MatrixGameSolver"/> checks the answer.
/// </remarks>
internal sealed class Simplex
{
    /// <summary>Smaller pivots would wipe out the tableau's digits. B is of size 1 whatever the game's scale.</summary>
    private const double LeastPivot = 1e-11;

    /// <summary>
    /// Dantzig's rule can cycle on a degenerate program, so it gets this many pivots for each action.
    /// </summary>
    private const int PivotsPerAction = 20;

    /// <summary>After a cancellation, pivots change this many more entries, and then throw.</summary>
    private const long GraceEntries = 10_000_000;

    private readonly int m;
    private readonly int n;
    private readonly double[][] tableau;

    /// <summary>The basic variable of each constraint.</summary>
    private readonly int[] basis;

    private Simplex(double[][] a)
    {
        m = a.Length;
        n = a[0].Length;
        double least = Tabulate(m, i => a[i].Min()).Min();
        double greatest = Tabulate(m, i => a[i].Max()).Max();
        double range = greatest - least;

        tableau = new double[m + 1][];
        basis = new int[m];
        for (int i = 0; i < m; i++)
        {
            tableau[i] = new double[n + m + 1];
            for (int j = 0; j < n; j++)
            {
                tableau[i][j] = range > 0 ? 1 + ((a[i][j] - least) / range) : 1;
            }

            basis[i] = n + i;
            tableau[i][n + i] = 1;
            tableau[i][RightSide] = 1;
        }

        tableau[m] = new double[n + m + 1];
        Array.Fill(Costs, -1, startIndex: 0, count: n);
    }

    private int RightSide => n + m;

    private double[] Costs => tableau[m];

    public static (double[] X, double[] Y) Solve(double[][] a, CancellationToken cancellation)
    {
        var simplex = new Simplex(a);
        simplex.Optimize(new Grace(GraceEntries, cancellation));
        return (Distribution(simplex.Dual()), Distribution(simplex.Primal()));
    }

    /// <summary>The weights scaled to sum to 1, or the first action if the tableau has broken down.</summary>
    private static double[] Distribution(double[] weights)
    {
        double[] positive = Tabulate(weights.Length, i => weights[i] > Roundoff ? weights[i] : 0);
        double sum = positive.Sum();
        if (sum == 0 || !double.IsFinite(sum))
        {
            return Unit(weights.Length, 0);
        }

        return Tabulate(weights.Length, i => positive[i] / sum);
    }

    private void Optimize(Grace grace)
    {
        for (int pivots = 0; pivots < PivotsPerAction * (m + n); pivots++)
        {
            // Dantzig's rule: the variable with the most negative reduced cost enters.
            int column = IndexOfLeast(Costs[..RightSide]);
            bool isOptimal = Costs[column] > -Roundoff;
            if (isOptimal || LeavingRow(column) is not { } row)
            {
                return;
            }

            grace.Spend((long)m * (m + n));
            Pivot(row, column);
        }
    }

    /// <summary>The ratio test: the constraint that first stops the entering variable, or null if none does.</summary>
    private int? LeavingRow(int column)
    {
        int? row = null;
        double leastRatio = double.PositiveInfinity;
        for (int i = 0; i < m; i++)
        {
            if (tableau[i][column] > LeastPivot)
            {
                double ratio = tableau[i][RightSide] / tableau[i][column];
                if (row is null || ratio < leastRatio)
                {
                    row = i;
                    leastRatio = ratio;
                }
            }
        }

        return row;
    }

    private void Pivot(int row, int column)
    {
        double pivot = tableau[row][column];
        for (int j = 0; j <= RightSide; j++)
        {
            tableau[row][j] /= pivot;
        }

        for (int i = 0; i <= m; i++)
        {
            if (i == row)
            {
                continue;
            }

            double factor = tableau[i][column];
            for (int j = 0; j <= RightSide; j++)
            {
                tableau[i][j] -= factor * tableau[row][j];
            }
        }

        basis[row] = column;
    }

    private double[] Primal()
    {
        double[] y = new double[n];
        for (int i = 0; i < m; i++)
        {
            if (basis[i] < n)
            {
                y[basis[i]] = tableau[i][RightSide];
            }
        }

        return y;
    }

    /// <summary>The reduced costs of the slacks.</summary>
    private double[] Dual() => Costs[n..RightSide];
}
