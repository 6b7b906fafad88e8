namespace StochasticGames.Linear;

/// <summary>The accuracy asked of each row of a system whose rows, or whose right sides, are of mixed scales.</summary>
/// <param name="Tolerance">The solver's.</param>
/// <param name="Floor">The size of the ordinary |bᵢ/aᵢᵢ|. A row with smaller terms is held to this.</param>
internal sealed record RowScale(double Tolerance, double Floor)
{
    /// <summary>Each correction gains six digits, which multigrid reaches well before rounding.</summary>
    private const double Reduction = 1e-6;

    /// <summary>Null if no row can hide another.</summary>
    public static RowScale? Of(SparseMatrix a, ReadOnlySpan<double> b, double tolerance)
    {
        double largestDiagonal = 0;
        double leastDiagonal = double.PositiveInfinity;
        List<double> given = [];
        for (int i = 0; i < a.Size; i++)
        {
            double diagonal = Math.Abs(a.Diagonal(i));
            largestDiagonal = Math.Max(largestDiagonal, diagonal);
            leastDiagonal = Math.Min(leastDiagonal, diagonal);
            if (b[i] != 0)
            {
                given.Add(Math.Abs(b[i]) / diagonal);
            }
        }

        double floor = MixedScales.Small(MixedScales.Sample(given.Count).Select(k => given[k]));
        bool isMixed =
            largestDiagonal > MixedScales.Ratio * leastDiagonal
            || given.Exists(size => size > MixedScales.Ratio * floor);
        return isMixed && double.IsFinite(floor) ? new RowScale(tolerance, floor) : null;
    }

    public static LinearOptions ForCorrection(LinearOptions options) =>
        new()
        {
            Method = options.Method,
            Cycle = options.Cycle,
            Tolerance = Reduction,
        };

    /// <summary>Whether to stop after a correction, and why.</summary>
    public static Stop? After(LinearSolution correction, bool rowsHold, bool gained)
    {
        if (rowsHold)
        {
            return Stop.Converged;
        }

        if (correction.Status == SolveStatus.Cancelled)
        {
            return Stop.Cancelled;
        }

        return gained ? null : Stop.SmallValuesUnsettled;
    }

    /// <summary>
    /// The corrections may have moved the rounding of the largest rows, which must still meet the tolerance.
    /// </summary>
    public static LinearSolution Result(Stop stop, int iterations, double residual, double tolerance, double[] x)
    {
        Stop end = stop == Stop.Converged && residual > tolerance ? Stop.ResidualAtRounding : stop;
        return new LinearSolution
        {
            Status = end.Status,
            Reason = end.Reason,
            Iterations = iterations,
            Residual = residual,
            Values = [.. x],
        };
    }

    /// <summary>
    /// The residual that a row may have, given the sum of its |terms|. Both are divided by its diagonal.
    /// </summary>
    public double Allowance(double terms) => Tolerance * Math.Max(terms, MixedScales.Leeway * Floor);
}
