using StochasticGames.Charts;
using StochasticGames.Control;
using StochasticGames.Grids;
using static StochasticGames.Papers.Measurement;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>
/// Figures 3.1 to 3.3 and 5.1, on grids small enough for either engine, with what the text says of each.
/// </summary>
internal static class Studies
{
    private static readonly InfiniteHorizonProblem Test1 = Problems.Test1(nodes: 81);

    public static IEnumerable<Finding> Run(Engine engine) =>
        [.. Evolution(engine), .. FirstGuesses(engine), .. MeshRatios(engine), .. Methods(engine)];

    /// <summary>Figure 3.1: the error of each iterate, on two grids.</summary>
    private static IEnumerable<Finding> Evolution(Engine engine)
    {
        Curve coarseSweeps = EikonalErrors(engine, nodes: 11, ControlMethod.ValueIteration);
        Curve fineSweeps = EikonalErrors(engine, nodes: 21, ControlMethod.ValueIteration);
        Curve coarsePolicies = EikonalErrors(engine, nodes: 11, ControlMethod.PolicyIteration);
        Curve finePolicies = EikonalErrors(engine, nodes: 21, ControlMethod.PolicyIteration);

        double ratio = Iterations(finePolicies) / Iterations(fineSweeps);
        yield return Claim(
            "Figure 3.1",
            "PI / VI iterations",
            ratio,
            ratio < 1,
            "policy iteration needs fewer iterations"
        );

        LineChart sweeps = ErrorChart("value iteration", [coarseSweeps, fineSweeps]);
        LineChart policies = ErrorChart("policy iteration", [coarsePolicies, finePolicies]);
        yield return new Drawing("figure-3.1", new Figure([sweeps, policies]));
    }

    /// <summary>Figure 3.2: policy iteration from three constant controls.</summary>
    private static IEnumerable<Finding> FirstGuesses(Engine engine)
    {
        int[] firstControls = [0, 7, 10];
        List<Curve> curves = [];
        foreach (int control in firstControls)
        {
            ControlOptions options = Options(ControlMethod.PolicyIteration) with { FirstControl = control };
            string name = $"a = {Wording.Nearest(Test1.Controls[control][0], digits: 2)}";
            curves.Add(Errors(engine, Test1, options, name, ValueOfTest1));
        }

        double spread = curves.Max(Iterations) / curves.Min(Iterations);
        yield return Claim(
            "Figure 3.2",
            "most / fewest iterations",
            spread,
            spread > 2,
            "policy iteration is sensitive to the first policy"
        );
        yield return new Drawing(
            "figure-3.2",
            new Figure([ErrorChart("policy iteration from a constant control", curves)])
        );
    }

    /// <summary>
    /// Figure 3.3. The paper plots CPU time; the iterations on each mesh, which drive it, are the same on every
    /// machine.
    /// </summary>
    private static IEnumerable<Finding> MeshRatios(Engine engine)
    {
        int[] ratios = [1, 2, 4, 8];
        List<(double Ratio, double Sweeps)> coarseWork = [];
        List<(double Ratio, double Steps)> fineWork = [];
        foreach (int ratio in ratios)
        {
            ControlSolution solution = engine.Control.Solve(
                Test1,
                Options(ControlMethod.Accelerated) with
                {
                    MeshRatio = ratio,
                }
            );
            coarseWork.Add((ratio, (double)solution.CoarseIterations / ratio));
            fineWork.Add((ratio, solution.Iterations - solution.CoarseIterations));
        }

        double saving = coarseWork[1].Sweeps / coarseWork[0].Sweeps;
        yield return Claim(
            "Figure 3.3",
            "coarse work, ratio 2 / 1",
            saving,
            saving < 0.5,
            "a coarser mesh makes the first phase cheaper"
        );

        Curve[] curves = [new("value iteration", coarseWork), new("policy steps", fineWork)];
        var chart = new LineChart("Test 1: the work of API, in fine sweeps", "mesh ratio", "", curves) { LogY = true };
        yield return new Drawing("figure-3.3", new Figure([chart]));
    }

    /// <summary>Figure 5.1: the three methods on Test 1.</summary>
    private static IEnumerable<Finding> Methods(Engine engine)
    {
        ControlMethod[] methods =
        [
            ControlMethod.ValueIteration,
            ControlMethod.PolicyIteration,
            ControlMethod.Accelerated,
        ];
        List<Curve> curves = [];
        foreach (ControlMethod method in methods)
        {
            ControlOptions options = Options(method) with { CoarseThreshold = 10 };
            curves.Add(Errors(engine, Test1, options, MethodTable.Label(method), ValueOfTest1));
        }

        double worstInSteps = curves.Max(curve => curve.Points[^1].Y) / Test1.Grid.Step;
        yield return Claim(
            "Figure 5.1",
            "last error / Δx",
            worstInSteps,
            worstInSteps < 1,
            "every method ends within a step of the exact value"
        );
        yield return new Drawing("figure-5.1", new Figure([ErrorChart("Test 1, 81 nodes", curves)]));
    }

    private static ControlOptions Options(ControlMethod method) => Experiments.PaperOptions with { Method = method };

    private static double ValueOfTest1(ReadOnlySpan<double> x) => 1.5 * (1 - Math.Abs(x[0]));

    /// <summary>The distance to the origin, in the Kruzhkov variable.</summary>
    private static double ValueOfTest4(ReadOnlySpan<double> x) => 1 - Math.Exp(-double.Hypot(x[0], x[1]));

    /// <summary>A curve's first point is the start.</summary>
    private static double Iterations(Curve curve) => curve.Points.Count - 1;

    private static LineChart ErrorChart(string title, IReadOnlyList<Curve> curves) =>
        new(title, "iteration", "error", curves) { LogY = true };

    private static Curve EikonalErrors(Engine engine, int nodes, ControlMethod method) =>
        Errors(engine, Problems.Test4(nodes), Options(method), $"{nodes}² nodes", ValueOfTest4);

    /// <summary>The largest error of each iterate, on the grid that it is on.</summary>
    private static Curve Errors(Engine engine, ControlProblem problem, ControlOptions options, string name, Field exact)
    {
        List<(double Iteration, double Error)> points = [];
        engine.Control.Solve(problem, options with { Observer = Note });
        return new Curve(name, points);

        void Note(Iterate iterate)
        {
            Grid grid = iterate.Values.Length == problem.Grid.Count ? problem.Grid : problem.Grid.Coarser()!;
            double error = iterate.Values.ToArray().Zip(grid.Tabulate(exact), (v, u) => Math.Abs(v - u)).Max();
            points.Add((iterate.Number, error));
        }
    }
}
