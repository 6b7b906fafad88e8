using System.Runtime.InteropServices;
using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Sets a problem up, runs its <see cref="Iteration"/>, and reports. <c>auto</c> is <see cref="FastSweeping"/>, with
/// policy steps if that crawls.
/// </summary>
internal sealed class ControlSolver : IControlSolver
{
    public ControlSolution Solve(
        ControlProblem problem,
        ControlOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ControlOptions();
        if (problem is FiniteHorizonProblem dated)
        {
            return BackwardSteps.Solve(dated, options, cancellation);
        }

        try
        {
            var scheme = new Scheme(options.Validated(problem, cancellation));
            var iteration = new Iteration(new Mesh(scheme, new Workers(options.Threads, cancellation)), options);
            int coarseIterations = 0;
            if (options.Method == ControlMethod.Accelerated)
            {
                coarseIterations = AcceleratedPolicyIteration.StartFromCoarseMesh(iteration, options);
            }

            Stop stop = iteration.Run(first: coarseIterations);
            return Report(iteration, stop) with { CoarseIterations = coarseIterations };
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return ControlSolution.NotBegun(problem);
        }
    }

    public double[] Apply(ControlProblem problem, ReadOnlySpan<double> values)
    {
        var scheme = new Scheme(new ControlOptions().Validated(problem));
        var mesh = new Mesh(scheme, new Workers(threads: null));
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, problem.Grid.Count);
        double[] v = Array.ConvertAll(values.ToArray(), value => value - scheme.Offset);
        double[] tv = new double[v.Length];
        new Bellman(mesh).Apply(v, tv);
        return scheme.Shown(tv, mesh.Excluded);
    }

    private static ControlSolution Report(Iteration iteration, Stop stop)
    {
        Bellman bellman = iteration.Bellman;
        Mesh mesh = bellman.Mesh;
        double[] v = iteration.V;
        double[]? arrival = null;
        try
        {
            arrival = stop == Stop.Cancelled ? null : Reachability.Arrival(bellman, v);
        }
        catch (OperationCanceledException) when (mesh.Cancellation.IsCancellationRequested)
        {
            stop = Stop.Cancelled;
        }

        // The controls are listed on first use, when the token may long have been cancelled.
        mesh.IgnoreCancellation();
        Reachability.Write(mesh, v, arrival, ControlSolution.NoValue(stop.Status), iteration.Spare);
        Func<int[]>? policy = iteration.Accuracy is null ? null : bellman.Controls;
        return new ControlSolution(mesh.Scheme.Problem, new Feedback(mesh.Scheme.Settings, v, mesh.Excluded), policy)
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iteration.Number,
            Residual = iteration.Accuracy?.Residual ?? double.PositiveInfinity,
            ErrorBound = iteration.Accuracy?.Bound ?? double.PositiveInfinity,
            OwnError = iteration.Accuracy?.Own,
            Values = ImmutableCollectionsMarshal.AsImmutableArray(iteration.Spare),
        };
    }
}
