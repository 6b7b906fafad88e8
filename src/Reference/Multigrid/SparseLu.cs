using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// The factors of a sparse matrix. An M-matrix needs no pivoting, and keeping to the diagonal keeps the ordering's
/// sparsity.
/// </summary>
internal sealed class SparseLu
{
    /// <summary>Even a dense matrix with fewer rows is factored in a fraction of a second.</summary>
    private const int LeastRowsToWatch = 500;

    /// <summary>
    /// With pivoting, the diagonal is still taken unless it is below this share of its column's largest entry.
    /// </summary>
    private const double LeastPivotShare = 1e-3;

    private readonly SparseLU? factors;

    public SparseLu(Matrix a, bool pivoting = false)
    {
        var entries = new CoordinateStorage<double>(a.Size, a.Size, a.Rows.Sum(row => row.Length));
        for (int i = 0; i < a.Size; i++)
        {
            a.Cancellation.ThrowIfCancellationRequested();
            Array.ForEach(a.Rows[i], entry => entries.At(i, entry.Column, entry.Value));
        }

        if (a.Size < LeastRowsToWatch || !a.Cancellation.CanBeCanceled)
        {
            factors = Factor(entries, pivoting, a.Cancellation);
            return;
        }

        // CSparse takes no token, and reports only after each hundredth of the columns, which can take many seconds.
        // So it works on another thread while this one waits. If the wait is cancelled, it ends at its next report.
        Task<SparseLU?> factoring = Task.Factory.StartNew(
            () => Factor(entries, pivoting, a.Cancellation),
            a.Cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        factors = factoring.WaitAsync(a.Cancellation).GetAwaiter().GetResult();
    }

    /// <summary>
    /// One step of refinement brings the residual down to the rounding of one row, which bounds depend on.
    /// </summary>
    public static double[] SolveRefined(Matrix a, double[] b, bool pivoting = false)
    {
        var lu = new SparseLu(a, pivoting);
        double[] x = lu.Solve(b);
        return Vectors.Plus(x, lu.Solve(a.Residual(b, x)));
    }

    /// <returns>NaN throughout if the matrix is singular in floating point.</returns>
    public double[] Solve(double[] b)
    {
        double[] x = Vectors.Tabulate(b.Length, _ => double.NaN);
        factors?.Solve(b, x);
        return x;
    }

    public double[] SolveTransposed(double[] b)
    {
        double[] x = Vectors.Tabulate(b.Length, _ => double.NaN);
        factors?.SolveTranspose(b, x);
        return x;
    }

    /// <returns>Null if the matrix is singular in floating point.</returns>
    private static SparseLU? Factor(CoordinateStorage<double> entries, bool pivoting, CancellationToken cancellation)
    {
        try
        {
            return SparseLU.Create(
                CSparse.Double.SparseMatrix.OfIndexed(entries),
                ColumnOrdering.MinimumDegreeAtPlusA,
                tol: pivoting ? LeastPivotShare : 0,
                new CancellingProgress(cancellation)
            );
        }
        catch (Exception e) when (e is not (OutOfMemoryException or OperationCanceledException))
        {
            // CSparse reports a zero pivot with a bare Exception.
            return null;
        }
    }

    private sealed class CancellingProgress(CancellationToken cancellation) : IProgress<double>
    {
        public void Report(double value) => cancellation.ThrowIfCancellationRequested();
    }
}
