using StochasticGames.Grids;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Full multilevel AMGπ: section 5.2 of Akian and Detournay. With LU in place of multigrid, it is Reference's
/// <c>auto</c>.
/// <para>
/// Notation. Ω⁰ is the problem's grid. An axis with m nodes in Ωˡ has ⌈m/2⌉ in Ωˡ⁺¹, and at least 3. The coarsest grid
/// has one inner node, unless the problem cannot be stated on it. Coarse grids always use the differences (14).
/// </para>
/// <para>
/// Stopping. Each grid runs Algorithm 1, <see cref="NestedPolicyIteration"/>, until its own <see cref="StoppingRule"/>
/// ends it. The paper's threshold is 0.1h², with h that grid's step (section 6.1); here it applies only if the options
/// give it. All grids share one iteration limit.
/// </para>
/// <para>Guarantee. That of Algorithm 1 on Ω⁰, since the coarser grids only give it a start.</para>
/// </summary>
internal static class MultilevelMethod
{
    /// <summary>
    /// Without a threshold, a coarse grid ends at this tolerance: its solution only has to be a good start.
    /// </summary>
    private const double CoarseTolerance = 1e-6;

    public static GridOutcome Run(Approximation finest, GridSolver solver, double tolerance)
    {
        List<Approximation> omega = AllGrids(finest);
        for (int l = omega.Count - 1; l > 0; l--)
        {
            solver.Solve(omega[l], Math.Max(tolerance, CoarseTolerance)); // Algorithm 1 on Ωˡ
            Interpolation.OfValuesAndPolicies(omega[l], omega[l - 1]); // a dashed line of Figure 2
        }

        return solver.Solve(omega[0], tolerance);
    }

    /// <summary>Ω⁰, Ω¹, …, as far as the problem can be stated on them.</summary>
    private static List<Approximation> AllGrids(Approximation finest)
    {
        List<Approximation> omega = [];
        for (Approximation? next = finest; next is not null; next = Coarser(next.Scheme))
        {
            omega.Add(next);
        }

        return omega;
    }

    private static Approximation? Coarser(GridScheme fine)
    {
        try
        {
            Grid? grid = fine.Grid.Coarser();
            if (grid is null)
            {
                return null;
            }

            return new Approximation(new GridScheme(fine.Problem.AsStartOn(grid), timeStep: null, fine.Cancellation));
        }
        catch (InvalidInputException)
        {
            // The coarse grid has a node on a singularity that the fine one avoids.
            return null;
        }
    }
}
