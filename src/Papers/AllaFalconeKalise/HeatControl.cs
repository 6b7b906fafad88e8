using MathNet.Numerics.LinearAlgebra;
using StochasticGames.Charts;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>
/// The reduced model against (5.2), and Figure 5.5: its minimum-time feedback applied to the full equation.
/// </summary>
internal static class HeatControl
{
    /// <summary>Up to the time 2.</summary>
    private const int Steps = 100;

    /// <summary>Per axis: few enough for Reference.</summary>
    private const int Nodes = 11;

    /// <summary>
    /// x(1 − x) is not quite the first mode, and the steps are implicit, so its decay is only near that mode's.
    /// </summary>
    private const double DecayTolerance = 0.01;

    private const string Column = "|y(2)| / |y₀|";

    private static readonly Lazy<HeatEquation> Shared = new();

    public static HeatEquation Model => Shared.Value;

    /// <summary>The entries of A and B in x′ = Ax + Bα, column by column.</summary>
    public static IEnumerable<Finding> ReducedModel()
    {
        for (int j = 0; j < HeatEquation.Modes; j++)
        {
            for (int i = 0; i < HeatEquation.Modes; i++)
            {
                yield return new Measurement($"x{i + 1}", $"x{j + 1}", Model.A[i, j]);
            }
        }

        for (int i = 0; i < HeatEquation.Modes; i++)
        {
            yield return new Measurement($"x{i + 1}", "α", Model.B[i]);
        }
    }

    public static IEnumerable<Finding> Figure(Engine engine)
    {
        MinimumTimeProblem problem = Model.Problem(Nodes);

        // Far below the paper's 1/5, so that the feedback shows the scheme and not an early stop.
        const double Threshold = 1e-3;
        var options = new ControlOptions { Method = ControlMethod.ValueIteration, Threshold = Threshold };
        ControlSolution solution = engine.Control.Solve(problem, options);
        Vector<double> gain = Model.RegulatorGain();

        var free = new Run("no control", HeatEquation.Evolve(_ => 0, Steps));
        var regulated = new Run("LQR", HeatEquation.Evolve(y => -(gain * Model.Reduced(y)), Steps));
        var fastest = new Run("minimum time", HeatEquation.Evolve(y => Feedback(solution, y), Steps));

        double firstModeDecay = Math.Exp(-2 * Math.PI * Math.PI / 80);
        bool decaysAsFirstMode = Math.Abs(free.ShareLeft - firstModeDecay) < DecayTolerance;
        yield return free.Claim(decaysAsFirstMode, "the first mode decays by exp(−π²t/80)");
        yield return regulated.Claim(regulated.ShareLeft < free.ShareLeft, "the regulator is faster than no control");
        yield return fastest.Claim(
            fastest.ShareLeft < regulated.ShareLeft / 10,
            "the minimum-time feedback is far faster than the regulator"
        );

        Chart[] panels =
        [
            TimeOverFirstAndSecondMode(problem.Grid, solution),
            TimeOverFirstAndThirdMode(problem.Grid, solution),
            Profiles(fastest),
            new LineChart("y at x = 1/2", "t", "", [free.Middle(), regulated.Middle(), fastest.Middle()]),
        ];
        yield return new Drawing("figure-5.5", new Figure(panels));
    }

    /// <summary>
    /// The reduced state starts outside the box, where the feedback is that of the nearest point inside.
    /// </summary>
    private static double Feedback(ControlSolution solution, Vector<double> y)
    {
        double[] inBox = [.. Model.Reduced(y).Select(x => Math.Clamp(x, -1, 1))];
        return solution.ControlAt(inBox).FirstOrDefault();
    }

    private static Chart TimeOverFirstAndSecondMode(Grid grid, ControlSolution solution) =>
        Contours(grid, node => solution.Values[node]);

    private static Chart TimeOverFirstAndThirdMode(Grid grid, ControlSolution solution)
    {
        var swapped = new Grid(grid.Axes[0], grid.Axes[2], grid.Axes[1]);
        return Contours(swapped, node => solution.ValueAt(swapped.Point(node)[0], 0, swapped.Point(node)[1]));
    }

    private static Chart Contours(Grid grid, Func<int, double> time) =>
        FieldChart.Of("time to the origin", grid, time, decorate: chart => chart with { Contours = true });

    private static Chart Profiles(Run run)
    {
        var times = new Axis("t", 0, Steps * HeatEquation.TimeStep, Steps + 1);
        var innerNodes = new Axis("x", 0.001, 0.999, HeatEquation.Intervals - 1);
        var grid = new Grid(times, innerNodes);
        return FieldChart.Of("y under the minimum-time feedback", grid, node =>
            run.Profiles[grid.Index(node, 0)][grid.Index(node, 1)]
        );
    }

    /// <summary>The temperature y at each time step, under one feedback.</summary>
    private sealed record Run(string Name, List<Vector<double>> Profiles)
    {
        public double ShareLeft => Profiles[^1].L2Norm() / HeatEquation.Initial.L2Norm();

        public Measurement Claim(bool holds, string claim) => Measurement.Claim(Name, Column, ShareLeft, holds, claim);

        public Curve Middle() => new(Name, [.. Profiles.Select((y, n) => (n * HeatEquation.TimeStep, y[y.Count / 2]))]);
    }
}
