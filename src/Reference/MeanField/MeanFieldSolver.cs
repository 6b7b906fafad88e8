using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// Runs the chosen method. <c>auto</c> tries policy iteration, <see cref="LogContinuation"/>,
/// <see cref="Continuation"/> and <see cref="DampedNewton"/> in turn.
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
        if (options.Method == MeanFieldMethod.Auto)
        {
            return RunAuto(scheme, options, progress);
        }

        Stop stop =
            options.Method == MeanFieldMethod.Newton
                ? progress.Follow(() => Newton.Solve(scheme, progress))
                : progress.Follow(() => IteratePolicies(scheme, options, progress));
        return IsInDoubt(scheme, progress, stop) && !IsConfirmed(scheme, progress) ? Stop.WellsUnbalanced : stop;
    }

    private static Stop RunAuto(Scheme scheme, MeanFieldOptions options, Progress progress)
    {
        Func<Stop>[] methods =
        [
            () => Settled(scheme, progress, IteratePolicies(scheme, options, progress)),
            () => new LogContinuation(scheme, progress).Solve(),
            () => Settled(scheme, progress, new Continuation(scheme, progress).Solve()),
            () => Settled(scheme, progress, new DampedNewton(scheme, progress).Solve()),
        ];
        Stop? stop = methods.Select(progress.Follow).FirstOrDefault(end => !end.MissedEquilibrium);
        return stop ?? Stop.NoMethodReachedEquilibrium(scheme.Sensitivity.CouplingFalls);
    }

    /// <summary>Only the logarithms show the flows between <see cref="Wells"/>.</summary>
    private static bool IsInDoubt(Scheme scheme, Progress progress, Stop stop) =>
        stop == Stop.Converged && Wells.AreCutOff(scheme, progress.LastState);

    /// <summary>Goes on in logarithms from a result that is in doubt, or that rounding has stopped.</summary>
    private static Stop Settled(Scheme scheme, Progress progress, Stop stop)
    {
        bool isInDoubt = IsInDoubt(scheme, progress, stop);
        if (!isInDoubt && stop != Stop.ResidualAtRounding)
        {
            return stop;
        }

        Stop settled = progress.Follow(() => new LogContinuation(scheme, progress).Solve(guess: progress.LastState));
        Stop unsettled = isInDoubt ? Stop.WellsUnbalanced : stop;
        return settled.MissedEquilibrium ? unsettled : settled;
    }

    /// <summary>
    /// Whether the logarithms, unobserved, end where a named method has. Each may be one tolerance off.
    /// </summary>
    private static bool IsConfirmed(Scheme scheme, Progress named)
    {
        var check = new Progress(scheme, new MeanFieldOptions { Tolerance = named.Tolerance });
        Stop stop = check.Follow(() => new LogContinuation(scheme, check).Solve(guess: named.LastState));
        scheme.Cancellation.ThrowIfCancellationRequested();
        double distance = check.LastState.DistanceTo(named.LastState, scheme.Sensitivity.LeastScale);
        return stop == Stop.Converged && distance <= 2 * named.Tolerance;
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
