using StochasticGames.Finite;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.HardCases;

/// <summary>Small matrix games whose solutions are known in closed form.</summary>
internal sealed class MatrixGameCases(IMatrixGameSolver solver)
{
    /// <summary>The degenerate matrix has entries of 0 and 1, so only a few roundings reach its value.</summary>
    private const double FewRoundings = 1e-15;

    /// <summary>Relative: a hundred roundings, for the pivots and for shifting and scaling the matrix.</summary>
    private const double PivotRounding = 1e-14;

    public IEnumerable<Law> All => [Degenerate, ExtremeScales];

    public Law Degenerate => Law.HardCase("a degenerate matrix has strategies that are not negative", CheckDegenerate);

    public Law ExtremeScales => Law.HardCase("a matrix game has no absolute pivot tolerance", CheckExtremeScales);

    private void CheckDegenerate()
    {
        double[,] a =
        {
            { 1, 1, 0, 1 },
            { 1, 1, 0, 1 },
            { 0, 0, 1, 1 },
            { 0, 0, 0, 0 },
        };
        MatrixGameSolution solution = solver.Solve(Exhibited(a));
        Expect.Equal(0.5, solution.Value, FewRoundings, "the value");
        Expect.AtMost(0, solution.Max.Concat(solution.Min).Min(), 0, "probabilities that are not negative");
    }

    private void CheckExtremeScales()
    {
        CheckScaled(scale: 1e-9, offset: 0);
        CheckScaled(scale: 1e12, offset: 0);
        CheckScaled(scale: 1, offset: 1e6);
    }

    /// <summary>The unscaled game has the value 1/7, and MAX plays the first row with probability 3/7.</summary>
    private void CheckScaled(double scale, double offset)
    {
        double[,] a =
        {
            { offset + (3 * scale), offset - scale },
            { offset - (2 * scale), offset + scale },
        };
        MatrixGameSolution solution = solver.Solve(Exhibited(a));
        double value = offset + (scale / 7);
        Expect.Equal(value, solution.Value, PivotRounding * value, "the value");
        Expect.Equal(3.0 / 7, solution.Max[0], PivotRounding, "the first row's probability");
    }

    private static double[,] Exhibited(double[,] a) =>
        MatrixSample.Tabulate(a.GetLength(0), a.GetLength(1), (i, j) => a[i, j]);
}
