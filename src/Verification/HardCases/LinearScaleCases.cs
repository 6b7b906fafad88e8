using StochasticGames.Linear;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Poisson's equation with a known solution, and with some rows far larger than the others.</summary>
internal sealed class LinearScaleCases(ILinearSolver solver)
{
    private const int Side = 14;

    /// <summary>
    /// The default tolerance, times the condition number of about 100, times room for the rows' own terms.
    /// </summary>
    private const double Slack = 1e-5;

    public IEnumerable<Law> All => [PenalizedRows, HugeUnknown];

    public Law PenalizedRows =>
        Law.HardCase("a penalty of 10³⁰ on some rows hides no other row", () => Solves(penalty: 1e30, corner: 1));

    public Law HugeUnknown =>
        Law.HardCase("an unknown of 10¹⁵ that no row reads hides no other", () => Solves(penalty: 1, corner: 1e15));

    /// <summary>
    /// The rows of the first line only fix their unknowns, as a boundary condition does. No other row reads the corner.
    /// </summary>
    private static IEnumerable<(int Row, int Column, double Value)> Entries(double penalty)
    {
        for (int row = 0; row < Side * Side; row++)
        {
            yield return (row, row, row < Side ? penalty : 4);
            foreach (int column in (int[])[row - Side, row - 1, row + 1, row + Side])
            {
                bool isNeighbour = Math.Abs((column % Side) - (row % Side)) <= 1 && column is > 0 and < Side * Side;
                if (row >= Side && isNeighbour)
                {
                    yield return (row, column, -1);
                }
            }
        }
    }

    private void Solves(double penalty, double corner)
    {
        var a = new SparseMatrix(Side * Side, Entries(penalty));
        double[] x = [.. Enumerable.Range(0, a.Size).Select(row => 2 + Math.Sin(row))];
        x[0] = corner;
        double[] b = [.. LinearLaws.Times(a, x)];
        foreach (LinearMethod method in Enum.GetValues<LinearMethod>())
        {
            LinearSolution solution = solver.Solve(a, b, new LinearOptions { Method = method }).Converged(method);
            Expect.Equal(x[1..], solution.Values[1..], Slack, $"{method}'s x");
        }
    }
}
