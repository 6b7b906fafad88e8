using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties.Faults;

/// <summary>The engine's solver, except on the matrices where the bug would strike.</summary>
internal sealed class FaultySimplex(FaultySimplex.Bug bug) : IMatrixGameSolver
{
    // The absolute tolerances of a textbook's simplex method.
    private const double CostTolerance = 1e-12;
    private const double PivotTolerance = 1e-9;
    private const double CoarseTolerance = 1e-8;

    private const int MostPivots = 100;

    internal enum Bug
    {
        PureOnly,
        Swapped,
        AbsoluteTolerance,
        SkipsDegenerateRows,
    }

    public MatrixGameSolution Solve(double[,] payoff)
    {
        int m = payoff.GetLength(0);
        int n = payoff.GetLength(1);
        double[][] rows = [.. payoff.Cast<double>().Chunk(n)];
        double low = rows.Min(row => row.Min());
        double spread = rows.Max(row => row.Max()) - low;
        switch (bug)
        {
            case Bug.PureOnly:
                int best = rows.Index().MaxBy(row => row.Item.Min()).Index;
                double maxMin = rows[best].Min();
                return new(maxMin, [.. Unit(m, best)], [.. Unit(n, Array.IndexOf(rows[best], maxMin))]);
            case Bug.Swapped:
                MatrixGameSolution mirrored = Right(MatrixSample.Tabulate(m, n, (i, j) => -payoff[i, j]));
                return mirrored with { Value = -mirrored.Value };
            case Bug.AbsoluteTolerance when spread < CoarseTolerance:
                // No reduced cost passes the tolerance, so the first basis is taken for optimal.
                return new(payoff[0, 0], [.. Unit(m, 0)], [.. Unit(n, 0)]);
            case Bug.SkipsDegenerateRows when spread > 0:
                return SkippingDegenerateRows(rows, low, spread) ?? Right(payoff);
            default:
                return Right(payoff);
        }
    }

    private static MatrixGameSolution Right(double[,] payoff) => OptimizedEngine.Instance.MatrixGames.Solve(payoff);

    private static IEnumerable<double> Unit(int length, int index) =>
        Enumerable.Range(0, length).Select(k => k == index ? 1.0 : 0);

    /// <summary>Takes the least positive ratio, where the least that is not negative is meant.</summary>
    /// <returns>Null if that never mattered.</returns>
    private static MatrixGameSolution? SkippingDegenerateRows(double[][] payoff, double low, double spread)
    {
        int m = payoff.Length;
        int n = payoff[0].Length;
        int right = n + m;
        double[] costs = [.. Enumerable.Repeat(-1.0, n), .. new double[m + 1]];
        double[][] t = [.. payoff.Select(Constraint), costs];
        int[] basis = [.. Enumerable.Range(n, m)];
        bool hasMattered = false;
        for (int step = 0; step < MostPivots; step++)
        {
            int j = Array.FindIndex(costs, 0, right, cost => cost < -CostTolerance);
            if (j < 0)
            {
                break;
            }

            int[] eligible = [.. Enumerable.Range(0, m).Where(i => t[i][j] > PivotTolerance)];
            hasMattered |= eligible.Any(i => t[i][right] == 0) && eligible.Any(i => t[i][right] > 0);
            int pivot = eligible.DefaultIfEmpty().MinBy(i => t[i][right] > 0 ? t[i][right] / t[i][j] : double.MaxValue);
            Pivot(t, pivot, j);
            basis[pivot] = j;
        }

        double total = costs[right];
        double[] y = new double[right];
        for (int i = 0; i < m; i++)
        {
            y[basis[i]] = t[i][right] / total;
        }

        double value = low + (((1 / total) - 1) * spread);
        return hasMattered ? new(value, [.. costs[n..right].Select(x => x / total)], [.. y[..n]]) : null;

        double[] Constraint(double[] row, int i) => [.. row.Select(a => 1 + ((a - low) / spread)), .. Unit(m, i), 1];
    }

    private static void Pivot(double[][] t, int pivot, int column)
    {
        double[] unit = Array.ConvertAll(t[pivot], a => a / t[pivot][column]);
        foreach (double[] row in t)
        {
            double factor = row[column];
            for (int k = 0; k < row.Length; k++)
            {
                row[k] -= factor * unit[k];
            }
        }

        t[pivot] = unit;
    }
}
