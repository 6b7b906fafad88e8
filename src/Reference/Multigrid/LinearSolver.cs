using StochasticGames.Linear;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// The loop that the linear methods share: x ← x + M(b − Ax), where M approximates A⁻¹. A cycle from 0 on the residual
/// is the same as a cycle from x on b. Every x is judged by its true residual, and the best is returned. Here Ax = b is
/// (20) of Akian and Detournay, Av = f, and M is not their Markov matrix.
/// </summary>
internal sealed class LinearSolver : ILinearSolver
{
    /// <summary>GCR is restarted after so many steps, as in Notay.</summary>
    private const int GcrSteps = 10;

    /// <summary>Beyond this, GCR's own residual has parted from the true one.</summary>
    private const double GcrReduction = 1e-12;

    /// <summary>M(r) in iteration n.</summary>
    private delegate double[] Correction(double[] r, int n);

    public LinearSolution Solve(
        SparseMatrix a,
        ReadOnlySpan<double> b,
        LinearOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new LinearOptions();
        options.Validate(a, b);
        Matrix matrix;
        try
        {
            matrix = new Matrix(a.Size, Enumerable.Range(0, a.Size).Select(i => Row(a, i)), cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The residual of x = 0 is b itself.
            double[] zero = new double[a.Size];
            return Norm(b.ToArray()) == 0 ? Result(Stop.Converged, 0, 0, zero) : Result(Stop.Cancelled, 0, 1, zero);
        }

        LinearSolution solution = Solve(matrix, b.ToArray(), options, cancellation);
        if (solution.Converged && RowScale.Of(a, b, options.Tolerance) is { } scale)
        {
            return new RowRefinement(matrix, b.ToArray(), scale).Refine(solution, options);
        }

        return solution;
    }

    /// <summary>Far from symmetry classical cycles can diverge. Aggregation then starts afresh.</summary>
    public static LinearSolution Solve(Matrix a, double[] b, LinearOptions options, CancellationToken cancellation)
    {
        LinearSolution solution = Iterate(a, b, options, first: 0, cancellation);
        if (solution.Status == SolveStatus.Stalled && options.Method == LinearMethod.Classical)
        {
            LinearOptions aggregation = options with { Method = LinearMethod.Aggregation };
            return Iterate(a, b, aggregation, first: solution.Iterations, cancellation);
        }

        return solution;
    }

    private static LinearSolution Iterate(
        Matrix a,
        double[] b,
        LinearOptions options,
        int first,
        CancellationToken cancellation
    )
    {
        var rule = new StoppingRule(options, first, cancellation);
        Correction? m = null;
        double[] x = new double[b.Length];
        double[] r = b;
        double[] best = x;
        double leastResidual = double.PositiveInfinity;
        for (int n = first; ; n++)
        {
            double residual = Norm(b) == 0 ? 0 : Length(r) / Length(b);
            options.Observer?.Invoke(new Iterate(n, residual, double.PositiveInfinity, x));
            if (residual < leastResidual)
            {
                best = x;
                leastResidual = residual;
            }

            if (rule.Check(n, residual) is { } stop)
            {
                return Result(stop, n, leastResidual, best);
            }

            try
            {
                m ??= SetUp(a, options);
                x = Plus(x, m(r, n));
                r = a.Residual(b, x);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return Result(Stop.Cancelled, n, leastResidual, best);
            }
        }
    }

    private static Correction SetUp(Matrix a, LinearOptions options)
    {
        switch (options.Method)
        {
            case LinearMethod.Classical:
                MultigridCycle shape = options.Cycle;
                var finest = new Level(a, shape);
                return (r, n) =>
                    n == 0 && shape.FullMultigrid
                        ? FullMultigridScheme.Run(finest, r, shape)
                        : MultigridScheme.Run(finest, new double[r.Length], r, shape);
            case LinearMethod.Aggregation:
                var aggregation = new AggregationMultigrid(a);
                return (r, _) => aggregation.Gcr(r, GcrSteps, GcrReduction);
            default:
                var factors = new SparseLu(a);
                return (r, _) => factors.Solve(r);
        }
    }

    private static IEnumerable<(int Column, double Value)> Row(SparseMatrix a, int i)
    {
        for (int k = a.Start[i]; k < a.Start[i + 1]; k++)
        {
            yield return (a.Columns[k], a.Values[k]);
        }
    }

    private static LinearSolution Result(Stop stop, int iterations, double residual, double[] x) =>
        new()
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iterations,
            Residual = residual,
            Values = [.. x],
        };
}
