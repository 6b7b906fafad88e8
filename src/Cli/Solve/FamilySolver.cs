using System.CommandLine;
using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Formats.Continuous;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;

namespace StochasticGames.Cli.Solve;

/// <summary>Hands a continuous problem to its family's solver, with the options of the command line.</summary>
internal sealed class FamilySolver(ParseResult parsed, SolveWatch watch)
{
    private readonly Engine engine = parsed.ChosenEngine();

    /// <param name="problem">The problem.</param>
    /// <param name="problemOn">Builds it on other grids, to estimate the grid's error; null for no estimate.</param>
    public GridResult Solve(GridProblem problem, Func<Grid, GridProblem>? problemOn)
    {
        double[]? from = TrajectoryStart(problem);
        if (parsed.GetValue(GameFlags.Isaacs) && problem is not ControlProblem { Opponent.Names.Length: > 0 })
        {
            throw new InvalidInputException("--isaacs is for finite games, and control problems with an [opponent]");
        }

        return watch.Run(cancellation =>
        {
            Solved solved = problem switch
            {
                ControlProblem control => Control(control, from, cancellation),
                MeanFieldProblem game => MeanField(game, cancellation),
                _ => Isaacs((IsaacsProblem)problem, cancellation),
            };
            if (problemOn is null)
            {
                return solved.Result;
            }

            // The study shares the solve's token, and so its timeout. The summary is already taken, without its time.
            watch.Begin("estimating the grid's error");
            var study = GridStudy.Of(engine, problem, solved.Solution, solved.Options, problemOn, cancellation);
            return solved.Result with { Study = study };
        });
    }

    private double[]? TrajectoryStart(GridProblem problem)
    {
        if (parsed.GetValue(GridFlags.From) is not { } text)
        {
            return null;
        }

        if (problem is not ControlProblem)
        {
            throw new InvalidInputException("--from is for the kinds control and minimum-time");
        }

        return GridFlags.Point(GridFlags.From, text, problem.Grid);
    }

    private Solved Isaacs(IsaacsProblem problem, CancellationToken cancellation)
    {
        IsaacsMethod method = parsed.Keyword<IsaacsMethod>(SolveFlags.Method) ?? IsaacsMethod.Auto;
        IsaacsOptions options = watch.Configure(new IsaacsOptions { Method = method });
        IsaacsSolution solution = engine.Isaacs.Solve(problem, options, cancellation);
        RunSummary run = watch.Summary(method, solution);
        return new Solved(options, solution, new IsaacsResult(problem, solution).With(run));
    }

    private Solved MeanField(MeanFieldProblem problem, CancellationToken cancellation)
    {
        MeanFieldMethod method = parsed.Keyword<MeanFieldMethod>(SolveFlags.Method) ?? MeanFieldMethod.Auto;
        MeanFieldOptions options = watch.Configure(new MeanFieldOptions { Method = method });
        MeanFieldSolution solution = engine.MeanField.Solve(problem, options, cancellation);
        RunSummary run = watch.Summary(method, solution);
        return new Solved(options, solution, new MeanFieldResult(problem, solution).With(run));
    }

    private Solved Control(ControlProblem problem, double[]? from, CancellationToken cancellation)
    {
        ControlMethod method = parsed.Keyword<ControlMethod>(SolveFlags.Method) ?? ControlMethod.Auto;
        ControlOptions options = watch.Configure(new ControlOptions { Method = method });
        ControlSolution solution = engine.Control.Solve(problem, options, cancellation);
        RunSummary run = watch.Summary(method, solution);
        ControlPath? path = null;
        if (from is not null)
        {
            watch.Begin("following the feedback");
            path = ControlPath.Of(problem, solution, from, SolveAgain, cancellation);
        }

        ControlGaps? gaps = null;
        if (parsed.GetValue(GameFlags.Isaacs))
        {
            watch.Begin("comparing pure strategies");
            gaps = new ControlGaps(problem, solution, cancellation);
        }

        return new Solved(options, solution, new ControlResult(problem, solution, path, gaps).With(run));

        ControlSolution SolveAgain(ControlProblem other) =>
            engine.Control.Solve(other, new ControlOptions { Threads = options.Threads }, cancellation);
    }

    private sealed record Solved(SolverOptions Options, Solution Solution, GridResult Result);
}
