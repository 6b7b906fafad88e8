using StochasticGames.Linear;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Tridiagonal systems of 200 rows, with 1 on the right side, each under every method.</summary>
internal sealed class LinearCases(ILinearSolver solver)
{
    private const int Size = 200;

    /// <summary>The rounding of a few sweeps on numbers of size 1.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The default tolerance, times a condition number of about 100.</summary>
    private const double Solved = 1e-6;

    public IEnumerable<Law> All => [Identity, FarFromSymmetric, ZeroOnTheDiagonal, NegatedPoisson, Singular];

    public Law Identity =>
        Each("the identity matrix leaves an empty coarse level", method =>
            ExpectEntry(Tridiagonal(0, _ => 1, 0), method, index: 0, value: 1, Rounding)
        );

    /// <summary>Away from the last row, 10 (xᵢ − xᵢ₋₁) = 1.</summary>
    public Law FarFromSymmetric =>
        Each("tridiag(−11, 12, −1) is far from symmetric", method =>
            ExpectEntry(Tridiagonal(-11, _ => 12, -1), method, index: 99, value: 10, Solved)
        );

    public Law ZeroOnTheDiagonal =>
        Each("a zero on the diagonal is refused by its row", method =>
            ExpectSolvedOrRefused(Tridiagonal(-1, i => i == 17 ? 0 : 2, -1), method, "row 17")
        );

    public Law NegatedPoisson =>
        Each("the negated Poisson matrix is solved, or refused by a row", method =>
            ExpectSolvedOrRefused(Tridiagonal(1, _ => -2, 1), method, "row 0")
        );

    public Law Singular => Each("a singular system does not converge", CheckSingular);

    private static double[] Ones => [.. Enumerable.Repeat(1.0, Size)];

    private static Law Each(string statement, Action<LinearMethod> holds) =>
        Law.HardCase(statement, () => Array.ForEach(Enum.GetValues<LinearMethod>(), holds));

    private static SparseMatrix Tridiagonal(double below, Func<int, double> diagonal, double above)
    {
        List<(int Row, int Column, double Value)> entries = [];
        for (int i = 0; i < Size; i++)
        {
            entries.AddRange([(i, i - 1, below), (i, i, diagonal(i)), (i, i + 1, above)]);
        }

        return new SparseMatrix(Size, entries.Where(entry => entry.Column is >= 0 and < Size));
    }

    private LinearSolution Solve(SparseMatrix a, LinearMethod method) =>
        solver.Solve(a, Ones, new LinearOptions { Method = method });

    private void ExpectEntry(SparseMatrix a, LinearMethod method, int index, double value, double slack) =>
        Expect.Equal(value, Solve(a, method).Converged(method).Values[index], slack, $"{method}'s x at {index}");

    private void ExpectSolvedOrRefused(SparseMatrix a, LinearMethod method, string row)
    {
        try
        {
            LinearSolution solution = Solve(a, method).Converged(method);
            double allowed = new LinearOptions().Tolerance * Ones.EuclideanNorm();
            Expect.Equal(Ones, LinearLaws.Times(a, solution.Values), allowed, "Ax");
        }
        catch (InvalidInputException e)
        {
            Expect.That(
                e.Message.Contains(row, StringComparison.Ordinal),
                $"Expected the refusal to name {row}, but it is '{e.Message}'."
            );
        }
    }

    private void CheckSingular(LinearMethod method)
    {
        LinearSolution solution = Solve(Tridiagonal(-1, i => i is 0 or Size - 1 ? 1 : 2, -1), method);
        double first = solution.Values[0];
        Expect.That(
            !solution.Converged && solution.Values.All(double.IsFinite),
            $"Expected {method} to give up with finite numbers, but it ended as {solution.Status} with x₀ = {first}."
        );
    }
}
