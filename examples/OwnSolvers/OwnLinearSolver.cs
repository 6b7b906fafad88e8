using StochasticGames.Linear;

namespace StochasticGames.Examples;

/// <summary>Dense elimination in place of sparse LU on small systems. All else goes to another solver.</summary>
public sealed class OwnLinearSolver(ILinearSolver fallback) : ILinearSolver
{
    /// <summary>How many solves did without the fallback.</summary>
    public int OwnAnswers { get; private set; }

    public LinearSolution Solve(
        SparseMatrix a,
        ReadOnlySpan<double> b,
        LinearOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new LinearOptions();
        if (!Takes(a, options) || cancellation.IsCancellationRequested || TrySolve(a, b, options) is not { } solution)
        {
            return fallback.Solve(a, b, options, cancellation);
        }

        OwnAnswers++;
        return solution;
    }

    private static bool Takes(SparseMatrix a, LinearOptions options) =>
        options is { Method: LinearMethod.SparseLu, Observer: null, MaxIterations: > 0 }
        && a.Size <= Elimination.MostUnknowns;

    /// <returns>Null unless the true residual meets the tolerance.</returns>
    private static LinearSolution? TrySolve(SparseMatrix a, ReadOnlySpan<double> b, LinearOptions options)
    {
        double[,] dense = new double[a.Size, a.Size];
        foreach ((int row, int column, double value) in a.Entries)
        {
            dense[row, column] += value;
        }

        double[] x = Elimination.Solve(dense, b);
        double[] r = b.ToArray();
        foreach ((int row, int column, double value) in a.Entries)
        {
            r[row] -= value * x[column];
        }

        double residual = Length(r) / Length(b);
        if (double.IsNaN(residual) || residual > options.Tolerance)
        {
            return null;
        }

        return new LinearSolution
        {
            Status = SolveStatus.Converged,
            Iterations = 1,
            Residual = residual,
            Values = [.. x],
        };
    }

    /// <summary>‖v‖₂, without squares that could overflow.</summary>
    private static double Length(ReadOnlySpan<double> v)
    {
        double length = 0;
        foreach (double entry in v)
        {
            length = double.Hypot(length, entry);
        }

        return length;
    }
}
