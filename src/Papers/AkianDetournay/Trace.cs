using System.Diagnostics;
using StochasticGames.Charts;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Papers.AkianDetournay;

/// <summary>One solve, as the tables of section 6 record it: a row for each outer step.</summary>
internal sealed class Trace
{
    private const int SegmentsOfCurve = 100;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Field exact;
    private readonly Func<PolicyStep, bool>? isPictured;
    private ExactValues? onGrid;

    /// <param name="engine">The solvers.</param>
    /// <param name="problem">The equation.</param>
    /// <param name="exact">Its solution u.</param>
    /// <param name="options">The method and its threshold.</param>
    /// <param name="isPictured">The steps whose stopping region is kept.</param>
    public Trace(
        Engine engine,
        IsaacsProblem problem,
        Field exact,
        IsaacsOptions options,
        Func<PolicyStep, bool>? isPictured = null
    )
    {
        this.exact = exact;
        this.isPictured = isPictured;
        Solution = engine.Isaacs.Solve(problem, options with { StepObserver = Observe });
    }

    public IsaacsSolution Solution { get; }

    public List<Row> Rows { get; } = [];

    private static Chart StoppingRegion(PolicyStep step)
    {
        int nodes = step.Grid.Axes[0].Nodes;
        IEnumerable<double> xs = Enumerable.Range(0, SegmentsOfCurve + 1).Select(k => (double)k / SegmentsOfCurve);
        var freeBoundary = new Curve("exact", [.. xs.Select(x => (x, -Problems.Height([x, 0])))]);
        return FieldChart.Of(
            $"{nodes} × {nodes} nodes, iteration {step.Outer}",
            step.Grid,
            node => step.Stops[NearestInner(node)] ? 1 : 0,
            null,
            chart => chart with { Categories = ["goes on", "MAX stops"], Curves = [freeBoundary] }
        );

        int NearestInner(int node) =>
            (Math.Clamp(node / nodes, 1, nodes - 2) * nodes) + Math.Clamp(node % nodes, 1, nodes - 2);
    }

    /// <summary>The clock stands still meanwhile, so that the times are the solver's own.</summary>
    private void Observe(PolicyStep step)
    {
        clock.Stop();
        if (step.Residuals is { } residuals)
        {
            Record(step, residuals);
        }

        clock.Start();
    }

    private void Record(PolicyStep step, IReadOnlyList<double> residuals)
    {
        Grid grid = step.Grid;
        if (onGrid?.Grid != grid)
        {
            int[] inner = [.. Enumerable.Range(0, grid.Count).Where(node => !grid.IsBoundary(node))];
            onGrid = new ExactValues(grid, inner, grid.Tabulate(exact));
        }

        double[] r = Array.ConvertAll(onGrid.Inner, node => residuals[node]);
        double[] e = Array.ConvertAll(onGrid.Inner, node => step.Values[node] + residuals[node] - onGrid.U[node]);
        Chart? picture = isPictured is not null && isPictured(step) ? StoppingRegion(step) : null;
        double seconds = clock.Elapsed.TotalSeconds;
        Rows.Add(new Row(grid.Axes[0].Nodes, step.Outer, [.. step.Cycles], Norms.Of(r), Norms.Of(e), seconds, picture));
    }

    /// <summary>The maximum norm over the inner nodes, and the paper's L2: the root mean square.</summary>
    internal readonly record struct Norms(double Maximum, double L2)
    {
        public static Norms Of(double[] v) => new(v.Max(Math.Abs), Math.Sqrt(v.Average(x => x * x)));
    }

    /// <param name="Nodes">Along each axis.</param>
    /// <param name="Outer">The paper's n.</param>
    /// <param name="Cycles">Those of each linear solve; their number is the paper's k.</param>
    /// <param name="Residual">Of r = F(v) − v.</param>
    /// <param name="Error">Of e = F(v) − u.</param>
    /// <param name="Seconds">Since the solve began.</param>
    /// <param name="Picture">Where MAX stops, if that was asked for.</param>
    internal sealed record Row(
        int Nodes,
        int Outer,
        int[] Cycles,
        Norms Residual,
        Norms Error,
        double Seconds,
        Chart? Picture
    );

    private sealed record ExactValues(Grid Grid, int[] Inner, double[] U);
}
