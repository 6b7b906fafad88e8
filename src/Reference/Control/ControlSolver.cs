using StochasticGames.Control;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Sets a problem up, runs the chosen algorithm, and catches its cancellation. <c>auto</c> is Algorithm 4, with each
/// policy evaluated by sparse LU.
/// </summary>
internal sealed class ControlSolver : IControlSolver
{
    /// <summary>
    /// Under a slight discount the coarse sweeps of <c>auto</c> alone could use up the iteration limit.
    /// </summary>
    private const int MostCoarseSweeps = 10_000;

    public ControlSolution Solve(
        ControlProblem problem,
        ControlOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ControlOptions();
        if (problem is FiniteHorizonProblem dated)
        {
            return SolveBackwards(dated, options, cancellation);
        }

        try
        {
            var bellman = new Bellman(Scheme.Of(options.Validated(problem, cancellation)), cancellation);
            return options.Method is ControlMethod.Accelerated or ControlMethod.Auto
                ? SolveOnTwoMeshes(bellman, options)
                : SolveOnOneMesh(bellman, options);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return ControlSolution.NotBegun(problem);
        }
    }

    public double[] Apply(ControlProblem problem, ReadOnlySpan<double> values)
    {
        var bellman = new Bellman(Scheme.Of(new ControlOptions().Validated(problem)), CancellationToken.None);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, problem.Grid.Count);
        double[] v = Array.ConvertAll(values.ToArray(), bellman.Scheme.FromPaper);
        return bellman.Shown(bellman.T(v));
    }

    private static ControlSolution SolveBackwards(
        FiniteHorizonProblem problem,
        ControlOptions options,
        CancellationToken cancellation
    )
    {
        var progress = new HorizonProgress(problem, options);
        try
        {
            options.ValidateForHorizon(problem, cancellation);
            new BackwardSteps(problem, cancellation).Run(progress);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Progress has kept the slices so far.
        }

        return progress.Solution(token => new BackwardSteps(problem, token));
    }

    private static ControlSolution SolveOnOneMesh(Bellman bellman, ControlOptions options)
    {
        double[] v0 = Start(bellman, options);
        var progress = new Progress(bellman, options);
        try
        {
            Run(bellman, v0, options, progress);
        }
        catch (OperationCanceledException) when (bellman.Cancellation.IsCancellationRequested)
        {
            // Progress has kept the last whole iterate.
        }

        return Report.Of(bellman, progress.Last ?? v0, progress);
    }

    private static void Run(Bellman bellman, double[] v0, ControlOptions options, Progress progress)
    {
        switch (options.Method)
        {
            case ControlMethod.ValueIteration:
                ValueIteration.Run(bellman, v0, progress);
                break;
            case ControlMethod.GaussSeidel:
                GaussSeidel.Run(bellman, v0, progress);
                break;
            case ControlMethod.Monotone:
                MonotoneValueIteration.Run(bellman, v0, progress);
                break;
            case ControlMethod.PolicyIteration when bellman.Scheme.Replies > 1:
                new HoffmanKarp(bellman).Run(v0, options.FirstControl, progress);
                break;
            case ControlMethod.PolicyIteration:
                var algorithm = new PolicyIteration(bellman, options.LinearEvaluation);
                Option[] a0 = options.FirstControl is { } first ? algorithm.Everywhere(first) : bellman.ArgMin(v0);
                algorithm.Run(v0, a0, progress);
                break;
        }
    }

    private static ControlSolution SolveOnTwoMeshes(Bellman fine, ControlOptions options)
    {
        bool isAuto = options.Method == ControlMethod.Auto;
        ControlOptions coarseOptions = options with
        {
            Threshold = options.CoarseThreshold,
            MaxIterations = isAuto ? Math.Min(options.MaxIterations / 2, MostCoarseSweeps) : options.MaxIterations,
        };
        Scheme coarseScheme = AcceleratedPolicyIteration.CoarseScheme(
            fine.Scheme,
            options.MeshRatio,
            fine.Cancellation
        );
        var coarse = new Bellman(coarseScheme, fine.Cancellation);
        double[] vc0 = Start(coarse, options);
        var coarseProgress = new Progress(coarse, coarseOptions);
        var fineProgress = new Progress(fine, options, earlier: coarseProgress);
        var algorithm = new AcceleratedPolicyIteration(coarse, fine, options.LinearEvaluation || isAuto);
        try
        {
            algorithm.Run(vc0, coarseProgress, fineProgress);
        }
        catch (OperationCanceledException) when (fine.Cancellation.IsCancellationRequested)
        {
            // Each progress has kept its last whole iterate.
        }

        double[] v = fineProgress.Last ?? algorithm.OnFineMesh(coarseProgress.Last ?? vc0);
        return Report.Of(fine, v, fineProgress) with { CoarseIterations = coarseProgress.Iterations };
    }

    /// <summary>
    /// V⁰, a constant. By default it is 0: no cost, or in the variable of <see cref="Kruzhkov"/> no arrival.
    /// </summary>
    private static double[] Start(Bellman bellman, ControlOptions options)
    {
        double constant = 0;
        if (options.Method == ControlMethod.Monotone)
        {
            constant = MonotoneValueIteration.ConstantSubsolution(bellman);
        }
        else if (options.Start is { } start)
        {
            constant = bellman.Scheme.FromPaper(start);
        }

        return bellman.Start(_ => constant);
    }
}
