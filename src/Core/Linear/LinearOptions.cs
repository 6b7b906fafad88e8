namespace StochasticGames.Linear;

/// <summary>
/// How to solve Ax = b from x = 0. It has converged when ‖b − Ax‖₂ is at most the tolerance times ‖b‖₂, and, if the
/// rows are of mixed scales, each row's residual is small beside its own terms.
/// </summary>
public sealed record LinearOptions : SolverOptions
{
    /// <summary>The algorithm.</summary>
    public LinearMethod Method { get; init; }

    /// <summary>The cycle of <see cref="LinearMethod.Classical"/>; V(1, 1) by default.</summary>
    public MultigridCycle Cycle { get; init; } = new();

    internal void Validate(SparseMatrix a, ReadOnlySpan<double> b)
    {
        ArgumentNullException.ThrowIfNull(a);
        Refuse(Method, RightSideFault(a, b) ?? DiagonalFault(a) ?? CycleFault());
    }

    private static string? RightSideFault(SparseMatrix a, ReadOnlySpan<double> b)
    {
        if (b.Length != a.Size)
        {
            return $"the right-hand side has {b.Length} entries, but the matrix has {a.Size} rows";
        }

        for (int row = 0; row < b.Length; row++)
        {
            if (!double.IsFinite(b[row]))
            {
                return $"row {row}: the right-hand side is {Wording.Number(b[row])}";
            }
        }

        return null;
    }

    private string? DiagonalFault(SparseMatrix a)
    {
        bool takesNegative = Method == LinearMethod.SparseLu;
        for (int row = 0; row < a.Size; row++)
        {
            double diagonal = a.Diagonal(row);
            if (diagonal == 0 || (diagonal < 0 && !takesNegative))
            {
                string needed = takesNegative ? "nonzero" : "positive";
                return $"row {row}: the diagonal entry is {Wording.Number(diagonal)}, but this method needs a {needed} one";
            }
        }

        return null;
    }

    private string? CycleFault()
    {
        bool isUsable =
            Cycle is { Visits: 1 or 2, PreSweeps: >= 0, PostSweeps: >= 0, JacobiWeight: null or (> 0 and <= 1) }
            && Cycle.PreSweeps + Cycle.PostSweeps != 0;
        return isUsable
            ? null
            : "a cycle needs one or two visits, at least one sweep, and a Jacobi weight above 0 and at most 1";
    }
}
