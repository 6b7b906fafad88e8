using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Runs the chosen method. <c>auto</c> tries <see cref="Continuation"/> in haste, <see cref="LogContinuation"/>, the
/// first again with patience, policy iteration and <see cref="DampedNewton"/> in turn.
/// </summary>
internal sealed class MeanFieldSolver : IMeanFieldSolver
{
    /// <summary>An estimate of the memory for each node and time step, by which a large grid is refused.</summary>
    private const double BytesPerNode = 1200;

    public MeanFieldSolution Solve(
        MeanFieldProblem problem,
        MeanFieldOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new MeanFieldOptions();
        options.Validate(problem, BytesPerNode);

        Progress progress;
        NewtonSystem system;
        try
        {
            var scheme = new Scheme(problem, new Workers(options.Threads, cancellation));
            progress = new Progress(scheme, options);
            system = new NewtonSystem(scheme, usesChords: options.Method == MeanFieldMethod.Auto);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return MeanFieldSolution.Unstarted(problem);
        }

        Stop stop;
        try
        {
            stop = RunMethod(system, options, progress);
        }
        catch (OperationCanceledException)
        {
            stop = Stop.Cancelled;
        }

        return Result(system, progress, stop);
    }

    public double[] Residuals(MeanFieldProblem problem, ReadOnlySpan<double> unknowns)
    {
        var scheme = new Scheme(problem, new Workers(threads: null));
        State residuals = scheme.NewState();
        scheme.Residuals(State.FromPublicOrder(unknowns, scheme.TimeSteps, scheme.Torus.Count), residuals);
        return RowsOfBothEquations(residuals);
    }

    public double[] Derivative(MeanFieldProblem problem, ReadOnlySpan<double> unknowns, ReadOnlySpan<double> direction)
    {
        var scheme = new Scheme(problem, new Workers(threads: null));
        var state = State.FromPublicOrder(unknowns, scheme.TimeSteps, scheme.Torus.Count);
        var jacobian = new Jacobian(scheme);
        scheme.Convolve(state);
        jacobian.Load(state, coupled: true);

        State product = scheme.NewState();
        jacobian.Apply(State.FromPublicOrder(direction, scheme.TimeSteps, scheme.Torus.Count), product);
        return RowsOfBothEquations(product);
    }

    /// <summary>λ has no row.</summary>
    private static double[] RowsOfBothEquations(State rows) => rows.ToPublicOrder()[..(2 * rows.Entries)];

    private static Stop RunMethod(NewtonSystem system, MeanFieldOptions options, Progress progress)
    {
        if (options.Method == MeanFieldMethod.Auto)
        {
            return RunAuto(system, options, progress);
        }

        bool isNewton = options.Method == MeanFieldMethod.Newton;
        Stop stop = progress.Follow(() =>
            isNewton ? Newton.Solve(system, progress) : IteratePolicies(system.Scheme, options, progress)
        );
        if (stop != Stop.Converged)
        {
            return stop;
        }

        if (isNewton && !Wells.AreDetermined(system, progress.LastState, options.Tolerance))
        {
            return Stop.ResidualAtRounding;
        }

        bool isInDoubt = Wells.AreCutOff(system.Scheme, progress.LastState);
        return isInDoubt && !IsConfirmed(system.Scheme, options, progress.LastState) ? Stop.WellsUnbalanced : stop;
    }

    private static Stop RunAuto(NewtonSystem system, MeanFieldOptions options, Progress progress)
    {
        Scheme scheme = system.Scheme;
        Func<Stop>[] methods =
        [
            () => Settled(system, progress, new Continuation(system, isPatient: false).Solve(progress)),
            () => new LogContinuation(scheme).Solve(progress),
            () => Settled(system, progress, new Continuation(system, isPatient: true).Solve(progress)),
            () => Settled(system, progress, IteratePolicies(scheme, options, progress)),
            () => Settled(system, progress, new DampedNewton(system).Solve(progress)),
        ];
        foreach (Func<Stop> method in methods)
        {
            Stop stop = progress.Follow(method);
            if (!stop.MissedEquilibrium)
            {
                return stop;
            }
        }

        return Stop.NoMethodReachedEquilibrium(scheme.Data.CouplingFalls);
    }

    /// <summary>
    /// Goes on in logarithms from a result that is in doubt, or that rounding has stopped. Only they show the flows
    /// between <see cref="Wells"/>, and their linear systems are better scaled.
    /// </summary>
    private static Stop Settled(NewtonSystem system, Progress progress, Stop stop)
    {
        State state = progress.LastState;
        bool isInDoubt =
            stop == Stop.Converged
            && (Wells.AreCutOff(system.Scheme, state) || !Wells.AreDetermined(system, state, progress.Tolerance));
        if (!isInDoubt && stop != Stop.ResidualAtRounding)
        {
            return stop;
        }

        Stop settled = progress.Follow(() => new LogContinuation(system.Scheme).Solve(progress, guess: state));
        Stop unsettled = isInDoubt ? Stop.WellsUnbalanced : stop;
        return settled.MissedEquilibrium ? unsettled : settled;
    }

    /// <summary>Whether <see cref="LogContinuation"/>, unobserved, ends within the tolerance of a state.</summary>
    private static bool IsConfirmed(Scheme scheme, MeanFieldOptions options, State state)
    {
        var check = new Progress(scheme, new MeanFieldOptions { Tolerance = options.Tolerance });
        Stop stop = check.Follow(() => new LogContinuation(scheme).Solve(check, guess: state));
        scheme.Workers.Cancellation.ThrowIfCancellationRequested();
        return stop == Stop.Converged
            && check.LastState.DistanceTo(state, scheme.Data.LeastScale) <= 2 * options.Tolerance;
    }

    private static Stop IteratePolicies(Scheme scheme, MeanFieldOptions options, Progress progress)
    {
        var q = new Policy(scheme, options.FirstPolicy);
        return scheme.IsErgodic
            ? new ErgodicPolicyIteration(scheme, q).Solve(progress)
            : PolicyIteration.Solve(scheme, q, progress);
    }

    private static MeanFieldSolution Result(NewtonSystem system, Progress progress, Stop stop)
    {
        MeasuredState iterate = progress.FinalIterate(stop);
        MeanFieldSolution solution = Answer.Of(system.Scheme, iterate, stop, progress.Iterations);
        try
        {
            return solution with { Exploitability = Exploitability.Of(system, iterate) };
        }
        catch (OperationCanceledException)
        {
            return solution;
        }
    }
}
