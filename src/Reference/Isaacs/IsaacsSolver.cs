using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// What stands around the algorithms: checking the input, choosing the method, refusing central differences that are
/// not monotone, cancellation, and the result.
/// </summary>
internal sealed class IsaacsSolver : IIsaacsSolver
{
    /// <summary>About what a solve needs, with the LU factors. A grid that would not fit is refused.</summary>
    private const int BytesPerNodeToSolve = 3000;

    private const int BytesPerNodeForResiduals = 200;

    public IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new IsaacsOptions();
        options.Validate(problem, BytesPerNodeToSolve);
        if (problem.Horizon is not null)
        {
            return SolveOverTime(problem, options, cancellation);
        }

        EndlessPlay.Refuse(problem, cancellation);
        var progress = new IsaacsProgress(options, cancellation);
        try
        {
            return Solve(new GridScheme(problem, timeStep: null, cancellation), options, progress);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return CancelledResult(problem, progress);
        }
    }

    public double[] Residuals(IsaacsProblem problem, ReadOnlySpan<double> values)
    {
        IsaacsOptions.ValidateForResiduals(problem, BytesPerNodeForResiduals);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, problem.Grid.Count);
        var given = new Approximation(new GridScheme(problem));
        values.CopyTo(given.V);
        return PolicyImprovement.ImproveBoth(given).AtNodes;
    }

    private static IsaacsSolution SolveOverTime(
        IsaacsProblem problem,
        IsaacsOptions options,
        CancellationToken cancellation
    )
    {
        var march = new TimeMarch(problem, options);
        try
        {
            BackwardEuler.Run(march, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            march.Cancel();
        }
        catch (InvalidInputException refusal) when (problem.AtTime is not null)
        {
            throw march.Dated(refusal);
        }

        return march.Completed(
            Result(march.Reached, march.Values, Stop.Converged, iterations: 0, residual: 0, march.Step)
        );
    }

    /// <summary>The last whole iterate, interpolated if it is from a coarser grid.</summary>
    private static IsaacsSolution CancelledResult(IsaacsProblem problem, IsaacsProgress progress)
    {
        double[] v = new double[problem.Grid.Count];
        double residual = double.PositiveInfinity;
        if (progress.Kept is { } kept)
        {
            v = Interpolation.OfValues(kept.Grid, kept.Values, problem.Grid);
            residual = kept.Grid == problem.Grid ? kept.Residual : double.PositiveInfinity;
        }

        return Result(problem, v, Stop.Cancelled, progress.Iterations, residual);
    }

    /// <summary>A result without an estimate of its error. The controls are found only if they are asked for.</summary>
    private static IsaacsSolution Result(
        IsaacsProblem problem,
        double[] v,
        Stop stop,
        int iterations,
        double residual,
        ImplicitStep? timeStep = null
    )
    {
        double scale = GridScheme.ScaleOf(problem);
        return new IsaacsSolution
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iterations,
            Residual = residual,
            Error = double.PositiveInfinity,
            Values = [.. v],
            ChoiceAt = ChoiceAt,
            Policy = new(() => NodePolicy.Named(problem, ChoiceAt)),
        };

        NodeChoice ChoiceAt(int node) => new NodeGame(problem, timeStep, scale, node, v).Best().ToChoice();
    }

    private IsaacsSolution Solve(GridScheme scheme, IsaacsOptions options, IsaacsProgress progress)
    {
        IsaacsProblem problem = scheme.Problem;
        var current = new Approximation(scheme);
        progress.Keep(current.Grid, current.V, residual: double.PositiveInfinity);
        if (problem.Scheme == Scheme.Central)
        {
            CentralLimit.Foresee(this, problem, scheme.Cancellation);
        }

        var solver = new GridSolver(options, progress);
        GridOutcome outcome = options.Method is IsaacsMethod.Multilevel or IsaacsMethod.Auto
            ? MultilevelMethod.Run(current, solver, options.Tolerance)
            : solver.Solve(current, options.Tolerance);

        // The controls of a solve that was cut short are not final, so they are no ground for a refusal.
        GridResidual r = PolicyImprovement.ImproveBoth(current);
        bool areControlsFinal = outcome.Stop.Status != SolveStatus.IterationLimit;
        if (areControlsFinal)
        {
            current.RequireMonotone();
        }

        return Result(problem, current.V, outcome.Stop, progress.Iterations, r.Norm) with
        {
            Error = outcome.Rule.EstimateError(r),
            OwnScale = outcome.Stop == Stop.Converged ? outcome.OwnScale : null,
        };
    }
}
