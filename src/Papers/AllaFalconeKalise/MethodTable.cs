using System.Diagnostics;
using StochasticGames.Control;
using static StochasticGames.Control.ControlMethod;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>A table of iterations and times, with a row for each grid and a column for each method.</summary>
/// <param name="Start">The constant V⁰.</param>
/// <param name="CoarseThreshold">The C of CΔx² that ends API's coarse phase.</param>
internal sealed record MethodTable(double Start, double CoarseThreshold)
{
    public IReadOnlyList<ControlMethod> Methods { get; init; } = [ValueIteration, PolicyIteration, Accelerated];

    /// <summary>How many times wider API's coarse mesh is.</summary>
    public int MeshRatio { get; init; } = 2;

    /// <summary>The paper's name for a method.</summary>
    public static string Label(ControlMethod method) =>
        method switch
        {
            ValueIteration => "VI",
            PolicyIteration => "PI",
            Monotone => "AMVI",
            GaussSeidel => "GSVI",
            _ => "API",
        };

    /// <param name="table">The table's number.</param>
    /// <param name="problem">The test with so many nodes per axis.</param>
    /// <param name="quick">The sizes that take seconds.</param>
    /// <param name="slow">The sizes that run only on request.</param>
    public IEnumerable<Experiment> Rows(string table, Func<int, ControlProblem> problem, int[] quick, int[] slow)
    {
        foreach (int nodes in quick.Concat(slow))
        {
            yield return new Experiment(table, $"{nodes} nodes per axis", engine =>
                Row(engine, $"{nodes}", problem(nodes))
            )
            {
                IsLong = slow.Contains(nodes),
            };
        }
    }

    public IEnumerable<Finding> Row(Engine engine, string row, ControlProblem problem)
    {
        List<Measurement> cells = [];
        Dictionary<ControlMethod, double> seconds = [];
        foreach (ControlMethod method in Methods)
        {
            TimedSolve solve = Solve(engine, problem, method);
            ControlSolution solution = solve.Solution;
            if (method == Accelerated)
            {
                Add("VI(2Δx)", solution.CoarseIterations, solve.CoarseSeconds);
                Add("PI(Δx)", solution.Iterations - solution.CoarseIterations, solve.Seconds - solve.CoarseSeconds);
            }

            Add(Label(method), solution.Iterations, solve.Seconds);
            seconds[method] = solve.Seconds;
        }

        if (seconds.TryGetValue(ValueIteration, out double sweeping))
        {
            cells.Add(
                new Measurement(row, "VI seconds / API seconds", sweeping / seconds[Accelerated], Quantity.Seconds)
            );
        }

        return cells;

        void Add(string column, int iterations, double time)
        {
            cells.Add(new Measurement(row, column, iterations, Quantity.Count));
            cells.Add(new Measurement(row, column + " seconds", time, Quantity.Seconds));
        }
    }

    private TimedSolve Solve(Engine engine, ControlProblem problem, ControlMethod method)
    {
        var clock = Stopwatch.StartNew();
        double coarseSeconds = 0;
        ControlOptions options = Experiments.PaperOptions with
        {
            Method = method,
            Start = Start,
            CoarseThreshold = CoarseThreshold,
            MeshRatio = MeshRatio,
            Observer = method == Accelerated ? NoteCoarsePhase : null,
        };
        ControlSolution solution = engine.Control.Solve(problem, options);
        return new TimedSolve(solution, clock.Elapsed.TotalSeconds, coarseSeconds);

        void NoteCoarsePhase(Iterate iterate)
        {
            if (iterate.Values.Length < problem.Grid.Count)
            {
                coarseSeconds = clock.Elapsed.TotalSeconds;
            }
        }
    }

    private sealed record TimedSolve(ControlSolution Solution, double Seconds, double CoarseSeconds);
}
