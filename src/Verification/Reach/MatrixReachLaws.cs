using StochasticGames.Finite;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Reach;

/// <summary>A solver of matrix games finds the planted value, with many rows, many columns or both.</summary>
internal sealed class MatrixReachLaws(IMatrixGameSolver solver)
{
    private const int NarrowSide = 5;

    /// <summary>A matrix is shifted by this, so that its value is not the 0 of an empty result.</summary>
    private const double Value = 0.7;

    /// <summary>The entries are below 4. Their rounding is amplified by a basis of up to 33 random columns.</summary>
    private static readonly double Allowed = 1000 * Expect.Rounding(4);

    public IEnumerable<Law> All => [ManyRows, ManyColumns, ManyOfBoth];

    public Law ManyRows => Of("rows", FiniteSizes.PastAThousand, (size, seed) => Check(size, NarrowSide, seed));

    public Law ManyColumns => Of("columns", FiniteSizes.PastAThousand, (size, seed) => Check(NarrowSide, size, seed));

    public Law ManyOfBoth => Of("rows and columns", FiniteSizes.PastAWord, (size, seed) => Check(size, size, seed));

    private static Law Of(string dimension, int largest, Action<int, int> holds) =>
        Law.ForEachSize($"reach: a matrix game with many {dimension} is solved", FiniteSizes.UpTo(largest), holds);

    private static void ExpectSolved(double[,] a, MatrixGameSolution solution)
    {
        int[] rows = [.. Enumerable.Range(0, a.GetLength(0))];
        int[] columns = [.. Enumerable.Range(0, a.GetLength(1))];
        Expect.Equal(Value, solution.Value, Allowed, "the value");
        MatrixGameLaws.ExpectDistribution([.. solution.Max], rows.Length);
        MatrixGameLaws.ExpectDistribution([.. solution.Min], columns.Length);

        double earned = columns.Min(j => rows.Sum(i => solution.Max[i] * a[i, j]));
        double paid = rows.Max(i => columns.Sum(j => solution.Min[j] * a[i, j]));
        Expect.AtMost(Value, earned, Allowed, "MAX to earn the value against every column");
        Expect.AtMost(paid, Value, Allowed, "MIN to pay no more than the value against every row");
    }

    private void Check(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        int[] supports = [1, 2, (Math.Min(rows, columns) + 1) / 2];
        foreach (int played in supports)
        {
            foreach (PlantedPlace place in Enum.GetValues<PlantedPlace>())
            {
                double[,] planted = PlantedMatrix.Of(rows, columns, played, place, random);
                double[,] a = MatrixSample.Tabulate(rows, columns, (i, j) => Value + planted[i, j]);
                ExpectSolved(a, solver.Solve(a));
            }
        }
    }
}
