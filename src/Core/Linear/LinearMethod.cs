namespace StochasticGames.Linear;

/// <summary>How to solve a sparse linear system.</summary>
public enum LinearMethod
{
    /// <summary>
    /// Ruge and Stüben's algebraic multigrid, for M-matrices and their like. An iteration is one cycle.
    /// Far from symmetry its cycles can diverge, and <see cref="Aggregation"/> then starts afresh.
    /// </summary>
    Classical,

    /// <summary>
    /// Notay's aggregation multigrid with a K-cycle inside GCR, for nonsymmetric M-matrices. An iteration is up to ten
    /// GCR steps.
    /// </summary>
    Aggregation,

    /// <summary>
    /// Sparse LU without pivoting, for diagonally dominant or positive definite matrices. Later iterations refine the
    /// first.
    /// </summary>
    SparseLu,
}
