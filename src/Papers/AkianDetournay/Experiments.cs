using StochasticGames.Charts;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Papers.AkianDetournay;

/// <summary>Tables 1 to 8 and Figures 3 to 6. A grid's size is its number of nodes along each axis.</summary>
internal static class Experiments
{
    private const int Coarsest = 3;
    private const int FinestQuick = 65;
    private const int Finest = 1025;

    /// <summary>Figure 6 starts at this grid.</summary>
    private const int CoarsestPictured = 9;

    // The paper's ε for Tables 1 and 7.
    private const double ThresholdOfTable1 = 1e-10;
    private const double ThresholdOfTable7 = 1e-14;

    public static Paper Paper { get; } =
        new(
            "akian-detournay",
            "M. Akian and S. Detournay, Multigrid methods for two-player zero-sum stochastic games, "
                + "arXiv:1107.1653v1 (2011)",
            nameof(AkianDetournay),
            [
                Long("1", "LU, 1025²", engine => Table1(engine, "LU", IsaacsMethod.PolicyIteration)),
                Long("1", "AMGπ, 1025²", engine => Table1(engine, "AMGπ", IsaacsMethod.AmgPi)),
                OfSmoothEquation(table: "2", nodes: 65),
                OfSmoothEquation(table: "3", nodes: 129),
                OfSmoothEquation(table: "4", nodes: 257),
                OfSmoothEquation(table: "5", nodes: 513),
                OfSmoothEquation(table: "6", nodes: Finest),
                Long("7", "1025², with Figure 5", Table7),
                new Experiment("8", "up to 65², with Figure 6", engine => Table8(engine, Coarsest, FinestQuick)),
                Long("8", "129² to 1025²", engine => Table8(engine, FinestQuick + 1, Finest)),
                new Experiment("figures", "3 and 4, and 5 at 17²", Figures),
            ]
        );

    /// <summary>The paper's ε for the other tables.</summary>
    private static double Threshold(double h) => 0.1 * h * h;

    private static Experiment Long(string table, string name, Func<Engine, IEnumerable<Finding>> run) =>
        new(table, name, run) { IsLong = true };

    private static Experiment OfSmoothEquation(string table, int nodes)
    {
        var options = new IsaacsOptions { Method = IsaacsMethod.AmgPi, Threshold = Threshold };
        return new Experiment(table, $"{nodes}²", engine =>
            Cells(SolveSmooth(engine, nodes, options), "", negligible: 0)
        )
        {
            IsLong = nodes > FinestQuick,
        };
    }

    private static List<Trace.Row> SolveSmooth(Engine engine, int nodes, IsaacsOptions options) =>
        new Trace(engine, Problems.SmoothAsComputed(nodes), Problems.SmoothSolution, options).Rows;

    private static List<Trace.Row> SolveStopping(
        Engine engine,
        int nodes,
        IsaacsOptions options,
        Func<PolicyStep, bool> isPictured
    ) => new Trace(engine, Problems.Stopping(nodes), Problems.StoppingSolution, options, isPictured).Rows;

    /// <summary>AMGπ on one grid, where the free boundary moves a cell at a time.</summary>
    private static List<Trace.Row> SolveStoppingOnOneGrid(Engine engine, int nodes, int stepsPerPicture)
    {
        var options = new IsaacsOptions { Method = IsaacsMethod.AmgPi, Threshold = _ => ThresholdOfTable7 };
        return SolveStopping(engine, nodes, options, step => step.Outer % stepsPerPicture == 0);
    }

    private static Drawing Pictures(string name, IEnumerable<Trace.Row> rows) =>
        new(name, new Figure([.. rows.Select(row => row.Picture).OfType<Chart>()]));

    private static List<Finding> Table1(Engine engine, string solver, IsaacsMethod method)
    {
        var options = new IsaacsOptions { Method = method, Threshold = _ => ThresholdOfTable1 };
        return Cells(SolveSmooth(engine, Finest, options), $"{solver} ", ThresholdOfTable1);
    }

    private static IEnumerable<Finding> Table7(Engine engine)
    {
        List<Trace.Row> rows = SolveStoppingOnOneGrid(engine, Finest, stepsPerPicture: 100);
        return [.. Cells(rows, "", ThresholdOfTable7), Pictures("figure-5", rows)];
    }

    /// <summary>The multilevel method up to the finest grid, reported from the least on.</summary>
    private static List<Finding> Table8(Engine engine, int least, int finest)
    {
        var options = new IsaacsOptions
        {
            Method = IsaacsMethod.Multilevel,
            Threshold = Threshold,
            ThresholdOnMaximum = true,
        };
        bool drawsFigure = least == Coarsest;
        List<Trace.Row> rows = SolveStopping(engine, finest, options, _ => drawsFigure);
        IGrouping<int, Trace.Row>[] grids = [.. rows.Where(row => row.Nodes >= least).GroupBy(row => row.Nodes)];
        List<Finding> findings = [];
        foreach (IGrouping<int, Trace.Row> grid in grids)
        {
            findings.AddRange(Cells([.. grid], $"{grid.Key} nodes ", Threshold(h: 1.0 / (grid.Key - 1))));
        }

        if (drawsFigure)
        {
            findings.Add(
                Pictures("figure-6", grids.Where(grid => grid.Key >= CoarsestPictured).Select(grid => grid.Last()))
            );
        }

        return findings;
    }

    private static IEnumerable<Finding> Figures(Engine engine) =>
        [
            .. SolutionFigure(engine, figure: 3, equation: 21, Problems.Smooth(33), Problems.SmoothSolution),
            .. SolutionFigure(engine, figure: 4, equation: 23, Problems.Stopping(33), Problems.StoppingSolution),
            .. SmallFigure5(engine),
        ];

    private static IEnumerable<Finding> SolutionFigure(
        Engine engine,
        int figure,
        int equation,
        IsaacsProblem problem,
        Field exact
    )
    {
        IsaacsSolution solution = engine.Isaacs.Solve(problem);
        double error = solution.Values.Zip(problem.Grid.Tabulate(exact), (v, u) => Math.Abs(v - u)).Max();
        double steps = error / problem.Grid.Step;
        yield return Measurement.Claim(
            $"Figure {figure}",
            "error / h at 33²",
            steps,
            holds: solution.Converged && steps < 1,
            "the computed solution is the exact one within a step"
        );

        Chart chart = FieldChart.Of(
            $"Solution of ({equation})",
            problem.Grid,
            node => solution.Values[node],
            null,
            plain => plain with { Contours = true }
        );
        yield return new Drawing($"figure-{figure}", new Figure([chart]));
    }

    private static IEnumerable<Finding> SmallFigure5(Engine engine)
    {
        const int Nodes = 17;
        List<Trace.Row> rows = SolveStoppingOnOneGrid(engine, Nodes, stepsPerPicture: 2);
        yield return Measurement.Claim(
            "Figure 5",
            "iterations at 17²",
            rows.Count,
            holds: rows.Count is > Nodes / 2 and < Nodes,
            "the free boundary moves a cell per iteration, so their number is of the order of 1/h"
        );
        yield return Pictures("figure-5-small", rows);
    }

    /// <param name="rows">The outer steps on one grid.</param>
    /// <param name="prefix">What printed.txt puts before the name of each row.</param>
    /// <param name="negligible">Residuals below this are all alike.</param>
    private static List<Finding> Cells(List<Trace.Row> rows, string prefix, double negligible)
    {
        List<Finding> cells = [new Measurement($"{prefix}last", "n", rows.Count, Quantity.Count)];
        foreach (Trace.Row row in rows)
        {
            cells.AddRange(CellsOfRow(row, $"{prefix}n={row.Outer}", negligible, note: null));
        }

        // If the paper takes one step more than we do, that row is set against our last.
        const string OneMore = "We stop one step sooner; this is our last row.";
        cells.AddRange(CellsOfRow(rows.Last(), $"{prefix}n={rows.Count + 1}", negligible, OneMore));
        return cells;
    }

    private static IEnumerable<Finding> CellsOfRow(Trace.Row row, string name, double negligible, string? note)
    {
        yield return new Measurement(name, "k", row.Cycles.Length, Quantity.Count) { Note = note };
        foreach ((int solve, int cycles) in row.Cycles.Index())
        {
            yield return new Measurement(name, $"AMG {solve + 1}", cycles, Quantity.Count);
        }

        yield return new Measurement(name, "r∞", row.Residual.Maximum) { Negligible = negligible, Note = note };
        yield return new Measurement(name, "r L2", row.Residual.L2) { Negligible = negligible, Note = note };
        yield return new Measurement(name, "e∞", row.Error.Maximum) { Note = note };
        yield return new Measurement(name, "e L2", row.Error.L2) { Note = note };
        yield return new Measurement(name, "seconds", row.Seconds, Quantity.Seconds);
    }
}
