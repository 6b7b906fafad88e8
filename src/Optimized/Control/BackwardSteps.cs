using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals Reference's <c>BackwardSteps</c>, on all lines in parallel. Feet and costs are tabulated, and again only when
/// their functions change with the time. A solve takes turns between two stages' arrays.
/// </summary>
internal sealed class BackwardSteps : IBackwardSteps
{
    /// <summary>In the units of <see cref="Workers"/>: the search at a node, apart from its controls.</summary>
    private const int WorkPerNode = 16;

    /// <summary>In the same units: reading one foot.</summary>
    private const int WorkPerChoice = 4;

    private readonly FiniteHorizonProblem problem;
    private readonly Grid grid;
    private readonly Workers workers;
    private readonly HorizonTables tables;
    private readonly IStepSearch?[] searches;
    private readonly int length;

    private BackwardSteps(FiniteHorizonProblem problem, Workers workers, double bytesPerNode)
    {
        this.problem = problem;
        this.workers = workers;
        grid = problem.Grid;
        tables = new HorizonTables(problem, workers, bytesPerNode);
        searches = new IStepSearch?[workers.Count];
        length = grid.Axes[^1].Nodes;
    }

    /// <summary>A search reads about one plan, and one choice of each other.</summary>
    private long Work =>
        grid.Count * (WorkPerNode + ((long)WorkPerChoice * (problem.Controls.Count + problem.Replies)));

    public static ControlSolution Solve(
        FiniteHorizonProblem problem,
        ControlOptions options,
        CancellationToken cancellation
    )
    {
        var progress = new HorizonProgress(problem, options);
        double bytesPerNode = progress.BytesPerNode;
        try
        {
            options.ValidateForHorizon(problem, cancellation);
            StepsWith(cancellation).Run(progress);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Progress has kept the slices so far.
        }

        return progress.Solution(StepsWith);

        BackwardSteps StepsWith(CancellationToken token) =>
            new(problem, new Workers(options.Threads, token), bytesPerNode);
    }

    public Stage Terminal()
    {
        Stage stage = NewStage(problem.MayBeInfeasible) with { Step = problem.Horizon.Steps };
        EachLine((search, origin) => search.WriteTerminal(stage, origin));
        return stage;
    }

    public Stage Before(Stage later) => Before(later, NewStage(hasOvershoot: later.Overshoot is not null));

    private void Run(HorizonProgress progress)
    {
        Stage stage = Terminal();
        Stage spare = NewStage(problem.MayBeInfeasible);
        while (!progress.ShouldStop(stage))
        {
            Stage earlier = Before(stage, spare);
            spare = stage;
            stage = earlier;
        }
    }

    private Stage Before(Stage later, Stage spare)
    {
        Stage stage = spare with
        {
            Step = later.Step - 1,
            Overshoot = later.Overshoot is null ? null : spare.Overshoot,
        };
        tables.MoveTo(stage.Step);
        EachLine((search, origin) => search.StepBack(later, stage, origin));
        bool isFirstStep = later.Step == problem.Horizon.Steps;
        return isFirstStep && StaysFeasible(stage) ? stage with { Overshoot = null } : stage;
    }

    /// <summary>
    /// If every node has a step that stays in the box, and the dynamics never change, no overshoot is ever positive.
    /// </summary>
    private bool StaysFeasible(Stage stage) =>
        stage.Overshoot is { } overshoot && Array.TrueForAll(overshoot, w => w <= 0) && tables.HasSteadyDynamics();

    private Stage NewStage(bool hasOvershoot) =>
        new(Step: 0, new double[grid.Count], hasOvershoot ? new double[grid.Count] : null, new int[grid.Count]);

    private void EachLine(Action<IStepSearch, int> body) =>
        workers.For(grid.Count / length, Work, [MethodImpl(Kernel.Hot)] (worker, first, end) =>
        {
            IStepSearch search = searches[worker] ??= NewSearch();
            for (int line = first; line < end; line++)
            {
                body(search, line * length);
            }
        });

    private IStepSearch NewSearch() =>
        grid.Dimension switch
        {
            1 => new StepSearch<Dimensions.One>(problem, tables, workers.Cancellation),
            2 => new StepSearch<Dimensions.Two>(problem, tables, workers.Cancellation),
            3 => new StepSearch<Dimensions.Three>(problem, tables, workers.Cancellation),
            _ => new StepSearch<Dimensions.Many>(problem, tables, workers.Cancellation),
        };
}
