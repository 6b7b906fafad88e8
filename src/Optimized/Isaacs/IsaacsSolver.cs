using System.Runtime.InteropServices;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>Checks the input, runs a <see cref="GridSolver"/>, catches its cancellation, and reports.</summary>
internal sealed class IsaacsSolver : IIsaacsSolver
{
    // About what each method needs for a node. A grid that would not fit is refused.
    private const int BytesWithLu = 2000;
    private const int BytesWithAlgebraicMultigrid = 800;
    private const int BytesWithStencil = 60;
    private const int BytesPerAxisOfStencil = 20;
    private const int BytesForResiduals = 100;

    public IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new IsaacsOptions();
        options.Validate(problem, BytesPerNode(options.Method, problem.Grid.Dimension));
        var workers = new Workers(options.Threads, cancellation);
        if (problem.Horizon is not null)
        {
            return SolveOverTime(problem, options, workers);
        }

        EndlessPlay.Refuse(problem, cancellation);
        var current = new Approximation(problem, workers);
        var progress = new IsaacsProgress(options, cancellation);
        try
        {
            return Solve(current, options, progress);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            current.IgnoreCancellation();
            double residual = Restore(progress.Kept, current);
            return Result(current, Stop.Cancelled, progress.Iterations, residual);
        }
    }

    public double[] Residuals(IsaacsProblem problem, ReadOnlySpan<double> values)
    {
        IsaacsOptions.ValidateForResiduals(problem, BytesForResiduals);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, problem.Grid.Count);
        var given = new Approximation(problem, new Workers(threads: null));
        given.Prepare();
        values.CopyTo(given.V);
        Linearization.ForResiduals(given).Run();
        return given.Residual;
    }

    private static IsaacsSolution SolveOverTime(IsaacsProblem problem, IsaacsOptions options, Workers workers)
    {
        var march = new TimeMarch(problem, options);
        try
        {
            new BackwardEuler(problem, march, workers).Run();
        }
        catch (OperationCanceledException) when (workers.Cancellation.IsCancellationRequested)
        {
            march.Cancel();
        }
        catch (InvalidInputException refusal) when (problem.AtTime is not null)
        {
            throw march.Dated(refusal);
        }

        var reached = new Approximation(march.Reached, workers.Uncancellable, march.Step, march.Values);
        return march.Completed(Result(reached, Stop.Converged, iterations: 0, residual: 0));
    }

    private static int BytesPerNode(IsaacsMethod method, int dimension) =>
        method switch
        {
            IsaacsMethod.PolicyIteration => BytesWithLu,
            IsaacsMethod.AmgPi or IsaacsMethod.Multilevel => BytesWithAlgebraicMultigrid,
            _ => BytesWithStencil + (BytesPerAxisOfStencil * dimension),
        };

    /// <summary>Puts the last whole iterate into the finest grid. Without any, the start stays.</summary>
    /// <returns>Its residual; infinite if that was never computed on this grid.</returns>
    private static double Restore(IsaacsProgress.KeptIterate? kept, Approximation finest)
    {
        if (kept is null)
        {
            return double.PositiveInfinity;
        }

        if (kept.Grid == finest.Grid)
        {
            kept.Values.CopyTo(finest.V, 0);
            return kept.Residual;
        }

        Prolongation.ToInnerNodes(kept.Grid, kept.Values, finest.Grid, finest.V, finest.Workers);
        return double.PositiveInfinity;
    }

    private static IsaacsSolution Result(Approximation current, Stop stop, int iterations, double residual) =>
        new()
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iterations,
            Residual = residual,
            Error = double.PositiveInfinity,
            Values = ImmutableCollectionsMarshal.AsImmutableArray(current.V),
            ChoiceAt = current.ChoiceAt,
            Policy = new(() => BestPolicy(current)),
        };

    private static (GridField[] Controls, sbyte[] Stops) BestPolicy(Approximation current)
    {
        current.Tabulate();
        var policy = new Policy(current);
        policy.ImproveBoth();
        return policy.Named();
    }

    private IsaacsSolution Solve(Approximation current, IsaacsOptions options, IsaacsProgress progress)
    {
        IsaacsProblem problem = current.Problem;
        current.Prepare();
        if (problem.Scheme == Scheme.Central)
        {
            CentralLimit.Foresee(this, problem, current.Workers.Cancellation);
        }

        var solver = new GridSolver(new Workspace(current), options, options.Tolerance, progress);
        Stop stop = solver.Solve();
        if (stop.Status == SolveStatus.IterationLimit)
        {
            // The limit may have been met on a coarser grid, before this one had a residual.
            Linearization.ForResiduals(current).Run();
        }
        else
        {
            current.RequireMonotone();
        }

        double residual = Vectors.Norm(current.Residual);
        double error = solver.ErrorOf(residual, stop);
        current.IgnoreCancellation();
        return Result(current, stop, progress.Iterations, residual) with
        {
            Error = error,
            OwnScale = stop == Stop.Converged ? solver.OwnScale : null,
        };
    }
}
