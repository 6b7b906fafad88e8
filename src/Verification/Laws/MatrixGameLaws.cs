using Fractions;
using StochasticGames.Finite;
using StochasticGames.Verification.Exact;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of matrix games. MAX picks a row of A, and MIN a column.</summary>
internal sealed class MatrixGameLaws(IMatrixGameSolver solver)
{
    /// <summary>Lemma 1 is tried on perturbations from the size of A down to 10⁻⁷ of it.</summary>
    private const int PerturbationDecades = 8;

    public IEnumerable<Law> All => [OptimalStrategies, Lemma1, IsaacsCondition, SeparatedPayoffs, SwappedPlayers];

    public Law OptimalStrategies => Of("both strategies guarantee the value of a matrix game", CheckOptimalStrategies);

    public Law Lemma1 => Of("Lemma 1: min(A − B) ≤ val A − val B ≤ max(A − B)", CheckLemma1);

    public Law IsaacsCondition =>
        Of(
            "max-min ≤ value ≤ min-max, and all three are equal exactly when there is a saddle point",
            CheckIsaacsCondition
        );

    public Law SeparatedPayoffs => Of("separated payoffs aᵢ + bⱼ have the value max a + min b", CheckSeparatedPayoffs);

    public Law SwappedPlayers => Of("swapping the players of a matrix game negates its value", CheckSwappedPlayers);

    private static Law Of(string statement, Action<MatrixSample> holds) =>
        Law.ForAll(statement, cases: 400, MatrixSample.Any, holds);

    public static void ExpectDistribution(double[] strategy, int actions)
    {
        Expect.AtMost(new double[actions], strategy, 0, "probabilities that are not negative");
        Expect.Equal(1, strategy.Sum(), Expect.Rounding(1), "the sum of the probabilities");
    }

    private static double ExactAverage(Fraction[] weights, IEnumerable<double> entries) =>
        Rationals.Floor(weights.Zip(entries, (weight, entry) => weight * Rationals.Of(entry)).Sum());

    private static double[] Column(MatrixSample a, int j) => [.. a.Rows.Select(row => row[j])];

    /// <summary>Whether some entry is the least of its row and the largest of its column.</summary>
    private static bool HasSaddlePoint(MatrixSample a)
    {
        foreach (double[] row in a.Rows)
        {
            for (int j = 0; j < a.ColumnCount; j++)
            {
                if (row[j] == row.Min() && row[j] == Column(a, j).Max())
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void CheckOptimalStrategies(MatrixSample a)
    {
        MatrixGameSolution solution = solver.Solve(a.Matrix());
        ExpectDistribution([.. solution.Max], a.RowCount);
        ExpectDistribution([.. solution.Min], a.ColumnCount);
        Fraction[] x = Rationals.Distribution(solution.Max.AsSpan());
        Fraction[] y = Rationals.Distribution(solution.Min.AsSpan());

        // Each sum is allowed the rounding of its own terms, so that an unplayed penalty excuses nothing.
        double sizeInPlay = 0;
        for (int i = 0; i < a.RowCount; i++)
        {
            sizeInPlay += solution.Max[i] * ExactAverage(y, a.Rows[i].Select(Math.Abs));
        }

        for (int j = 0; j < a.ColumnCount; j++)
        {
            double[] column = Column(a, j);
            double rounding = Expect.Rounding(sizeInPlay + ExactAverage(x, column.Select(Math.Abs)));
            Expect.AtMost(
                solution.Value,
                ExactAverage(x, column),
                rounding,
                $"MAX to earn the value against column {j}"
            );
        }

        for (int i = 0; i < a.RowCount; i++)
        {
            double[] row = a.Rows[i];
            double rounding = Expect.Rounding(sizeInPlay + ExactAverage(y, row.Select(Math.Abs)));
            Expect.AtMost(
                ExactAverage(y, row),
                solution.Value,
                rounding,
                $"MIN to pay no more than the value against row {i}"
            );
        }
    }

    private void CheckLemma1(MatrixSample a)
    {
        var random = new Random(a.Salt);
        double size = a.Largest * Math.Pow(10, -random.Next(PerturbationDecades));
        double offset = random.Next(-1, 2);
        double[,] b = a.Matrix((i, j) => a.Rows[i][j] + (size * (offset + random.NextDouble())));

        double[] entryDifferences = a.Matrix().Cast<double>().Minus(b.Cast<double>());
        double valueDifference = solver.Solve(a.Matrix()).Value - solver.Solve(b).Value;

        // B's entries are up to three times A's largest.
        double rounding = Expect.Rounding(3 * a.Largest);
        Expect.AtMost(entryDifferences.Min(), valueDifference, rounding, "min(A − B) ≤ val A − val B");
        Expect.AtMost(valueDifference, entryDifferences.Max(), rounding, "val A − val B ≤ max(A − B)");
    }

    private void CheckIsaacsCondition(MatrixSample a)
    {
        double maxMin = a.Rows.Max(row => row.Min());
        double minMax = Enumerable.Range(0, a.ColumnCount).Min(j => Column(a, j).Max());
        double value = solver.Solve(a.Matrix()).Value;

        double rounding = Expect.Rounding(a.Largest);
        Expect.AtMost(maxMin, value, rounding, "max-min ≤ value");
        Expect.AtMost(value, minMax, rounding, "value ≤ min-max");

        bool hasSaddlePoint = HasSaddlePoint(a);
        Expect.That(
            hasSaddlePoint == (maxMin == minMax),
            $"Max-min is {maxMin} and min-max {minMax}, but the search for a saddle point gave {hasSaddlePoint}."
        );
    }

    private void CheckSeparatedPayoffs(MatrixSample sample)
    {
        double[] a = Column(sample, 0);
        double[] b = sample.Rows[0];
        double value = solver.Solve(sample.Matrix((i, j) => a[i] + b[j])).Value;
        Expect.Equal(a.Max() + b.Min(), value, Expect.Rounding(2 * sample.Largest), "the value");
    }

    private void CheckSwappedPlayers(MatrixSample a)
    {
        double[,] swapped = MatrixSample.Tabulate(a.ColumnCount, a.RowCount, (i, j) => -a.Rows[j][i]);
        double value = solver.Solve(a.Matrix()).Value;
        Expect.Equal(-value, solver.Solve(swapped).Value, Expect.Rounding(a.Largest), "the value of −Aᵀ");
    }
}
