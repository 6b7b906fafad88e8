using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace StochasticGames.Reference;

/// <summary>Direct solution of a sparse, diagonally dominant system.</summary>
internal static class SparseLu
{
    /// <returns>NaN throughout if the matrix is singular in floating point.</returns>
    public static double[] Solve(CoordinateStorage<double> matrix, double[] b)
    {
        CompressedColumnStorage<double> system = SparseMatrix.OfIndexed(matrix);
        SparseLU lu;
        try
        {
            // Such a matrix needs no pivoting, and keeping to the diagonal keeps the ordering's sparsity.
            lu = SparseLU.Create(system, ColumnOrdering.MinimumDegreeAtPlusA, tol: 0);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // CSparse reports a zero pivot with a bare Exception.
            return Vectors.Tabulate(b.Length, _ => double.NaN);
        }

        double[] x = new double[b.Length], correction = new double[b.Length], residual = [.. b];
        lu.Solve(b, x);

        // One step of refinement brings the residual down to the rounding of one row, which bounds depend on.
        system.Multiply(-1, x, 1, residual);
        lu.Solve(residual, correction);
        return Vectors.Tabulate(b.Length, i => x[i] + correction[i]);
    }
}
