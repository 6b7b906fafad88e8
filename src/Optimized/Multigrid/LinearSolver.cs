using StochasticGames.Linear;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>Checks the input, runs a <see cref="LinearIteration"/>, and goes on for rows of mixed scales.</summary>
internal sealed class LinearSolver : ILinearSolver
{
    public LinearSolution Solve(
        SparseMatrix a,
        ReadOnlySpan<double> b,
        LinearOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new LinearOptions();
        options.Validate(a, b);
        var matrix = new CsrMatrix(a.Size, a.Start, a.Columns, a.Values);
        var workers = new Workers(options.Threads, cancellation);
        LinearSolution solution = Solve(matrix, b.ToArray(), options, workers, cancellation);
        if (solution.Converged && RowScale.Of(a, b, options.Tolerance) is { } scale)
        {
            return new RowRefinement(matrix, b.ToArray(), scale, workers).Refine(solution, options);
        }

        return solution;
    }

    /// <summary>
    /// Overwrites b. If classical cycles diverge, as they can far from symmetry, aggregation starts afresh.
    /// </summary>
    public static LinearSolution Solve(
        CsrMatrix a,
        double[] b,
        LinearOptions options,
        Workers workers,
        CancellationToken cancellation
    )
    {
        var iteration = new LinearIteration(a, b, workers, cancellation);
        LinearSolution solution = iteration.Run(options, first: 0);
        bool hasFailed = solution.Status == SolveStatus.Stalled;
        return hasFailed && options.Method == LinearMethod.Classical
            ? iteration.Run(options with { Method = LinearMethod.Aggregation }, first: solution.Iterations)
            : solution;
    }
}
