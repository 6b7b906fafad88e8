using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Runs the chosen method. <c>auto</c> tries <see cref="Continuation"/>, policy iteration and
/// <see cref="DampedNewton"/> in turn.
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
        if (options.Method == MeanFieldMethod.PolicyIteration)
        {
            return progress.Follow(() => IteratePolicies(system.Scheme, options, progress));
        }

        Stop stop =
            options.Method == MeanFieldMethod.Newton
                ? progress.Follow(() => Newton.Solve(system, progress))
                : RunAuto(system, options, progress);
        if (stop == Stop.Converged && !Wells.AreDetermined(system, progress.LastState, options.Tolerance))
        {
            return Stop.ResidualAtRounding;
        }

        return stop;
    }

    private static Stop RunAuto(NewtonSystem system, MeanFieldOptions options, Progress progress)
    {
        Stop stop = progress.Follow(() => new Continuation(system).Solve(progress));
        if (!stop.MissedEquilibrium)
        {
            return stop;
        }

        stop = progress.Follow(() => IteratePolicies(system.Scheme, options, progress));
        if (!stop.MissedEquilibrium)
        {
            return stop;
        }

        stop = progress.Follow(() => new DampedNewton(system).Solve(progress));
        return stop.MissedEquilibrium ? Stop.NoMethodReachedEquilibrium(system.Scheme.Data.CouplingFalls) : stop;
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
