using StochasticGames.Control;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>Table 5.6: the errors of Test 4, whose exact time is the distance to the origin, and their rates.</summary>
internal static class ErrorTable
{
    private const int CoarsestNodes = 41;
    private const int FinestNodes = 321;

    public static IEnumerable<Measurement> FirstRow(Engine engine) =>
        Cells(CoarsestNodes, Errors(engine, Problems.Test4(CoarsestNodes)));

    /// <summary>A rate compares two grids, and stands in the row of the coarser.</summary>
    public static IEnumerable<Measurement> FinerRows(Engine engine)
    {
        Norms coarse = Errors(engine, Problems.Test4(CoarsestNodes));
        for (int coarseNodes = CoarsestNodes; coarseNodes < FinestNodes; coarseNodes = Refined(coarseNodes))
        {
            int nodes = Refined(coarseNodes);
            Norms fine = Errors(engine, Problems.Test4(nodes));
            yield return new Measurement($"{nodes}", "L1", fine.L1);
            yield return new Measurement($"{coarseNodes}", "L1 rate", Math.Log2(coarse.L1 / fine.L1));
            yield return new Measurement($"{nodes}", "L∞", fine.Maximum);
            yield return new Measurement($"{coarseNodes}", "L∞ rate", Math.Log2(coarse.Maximum / fine.Maximum));
            coarse = fine;
        }
    }

    /// <summary>
    /// In the Kruzhkov variable, and at the fixed point: the paper's threshold leaves up to 8 % more.
    /// </summary>
    public static Norms Errors(Engine engine, MinimumTimeProblem problem)
    {
        ControlSolution solution = engine.Control.Solve(
            problem,
            new ControlOptions { Method = ControlMethod.Accelerated }
        );
        double[] exactTimes = problem.Grid.Tabulate(x => double.Hypot(x[0], x[1]));
        double[] errors =
        [
            .. solution.Values.Zip(exactTimes, (time, exact) => Math.Abs(Math.Exp(-time) - Math.Exp(-exact))),
        ];
        double cellArea = Math.Pow(problem.Grid.Step, 2);
        return new Norms(errors.Sum() * cellArea, errors.Max());
    }

    private static int Refined(int nodes) => (2 * nodes) - 1;

    private static Measurement[] Cells(int nodes, Norms errors) =>
        [new($"{nodes}", "L1", errors.L1), new($"{nodes}", "L∞", errors.Maximum)];

    internal sealed record Norms(double L1, double Maximum);
}
