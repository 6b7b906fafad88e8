using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// Runs the chosen method. <c>auto</c> tries policy iteration, <see cref="Continuation"/> and
/// <see cref="DampedNewton"/> in turn.
/// </summary>
internal sealed class MeanFieldSolver : IMeanFieldSolver
{
    /// <summary>An estimate of the memory for each node and time step, by which a large grid is refused.</summary>
    private const double BytesPerNode = 3000;

    /// <summary>With a kernel, the Jacobian also has an entry for each pair of nodes.</summary>
    private const double BytesPerJacobianEntry = 100;

    public MeanFieldSolution Solve(
        MeanFieldProblem problem,
        MeanFieldOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new MeanFieldOptions();
        bool hasDenseJacobian = options.Method == MeanFieldMethod.Newton && problem.Kernel is not null;
        double denseBytes = hasDenseJacobian ? BytesPerJacobianEntry * problem.Grid.Count : 0;
        options.Validate(problem, BytesPerNode + denseBytes);

        Scheme scheme;
        Progress progress;
        try
        {
            scheme = new Scheme(problem, cancellation);
            progress = new Progress(scheme, options);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return MeanFieldSolution.Unstarted(problem);
        }

        Stop stop;
        try
        {
            stop = RunMethod(scheme, options, progress);
        }
        catch (OperationCanceledException)
        {
            stop = Stop.Cancelled;
        }

        return progress.Result(stop);
    }

    public double[] Residuals(MeanFieldProblem problem, ReadOnlySpan<double> unknowns)
    {
        var scheme = new Scheme(problem);
        State residuals = scheme.Residuals(State.FromVector(unknowns, scheme.TimeSteps, scheme.Nodes));
        return [.. State.Joined(residuals.U), .. State.Joined(residuals.M)];
    }

    public double[] Derivative(MeanFieldProblem problem, ReadOnlySpan<double> unknowns, ReadOnlySpan<double> direction)
    {
        var scheme = new Scheme(problem);
        var state = State.FromVector(unknowns, scheme.TimeSteps, scheme.Nodes);
        return Jacobian.At(scheme, state).Times(direction.ToArray());
    }

    private static Stop RunMethod(Scheme scheme, MeanFieldOptions options, Progress progress)
    {
        if (options.Method == MeanFieldMethod.Newton)
        {
            return progress.Follow(() => Newton.Solve(scheme, progress));
        }

        Stop stop = progress.Follow(() => IteratePolicies(scheme, options, progress));
        if (options.Method == MeanFieldMethod.PolicyIteration || !stop.MissedEquilibrium)
        {
            return stop;
        }

        stop = progress.Follow(new Continuation(scheme, progress).Solve);
        if (!stop.MissedEquilibrium)
        {
            return stop;
        }

        stop = progress.Follow(new DampedNewton(scheme, progress).Solve);
        return stop.MissedEquilibrium ? Stop.NoMethodReachedEquilibrium(scheme.Sensitivity.CouplingFalls) : stop;
    }

    private static Stop IteratePolicies(Scheme scheme, MeanFieldOptions options, Progress progress)
    {
        var firstPolicy = Policy.First(scheme, options.FirstPolicy);
        if (scheme.IsErgodic)
        {
            return ErgodicPolicyIteration.Solve(scheme, firstPolicy, progress);
        }

        return PolicyIteration.Solve(scheme, firstPolicy, progress);
    }
}
