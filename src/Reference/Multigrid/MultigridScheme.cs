using StochasticGames.Linear;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// The multigrid scheme MG: Algorithm 2 of Akian and Detournay, a V(ν₁, ν₂)-cycle if γ = 1 and a W-cycle if γ = 2.
/// <para>
/// Notation. The system is (20), Av = f, and u approximates v. <see cref="Level"/> has A, P, R and the relaxation. ν₁,
/// ν₂ and γ are the shape's <c>PreSweeps</c>, <c>PostSweeps</c> and <c>Visits</c>. Unlike in the paper, γ drops to 1 on
/// a level that coarsens slowly (<see cref="Level.Gamma"/>), and a level with no points in C is only relaxed.
/// </para>
/// <para>
/// Stopping. This is one cycle. <see cref="LinearSolver"/> repeats it until ‖f − Au‖₂ ≤ tolerance × ‖f‖₂.
/// </para>
/// <para>
/// Guarantee. None in general, so every cycle is judged by its true residual. Theorem 4.1 bounds the V-cycle's
/// convergence factor by √(1 − δ), but needs a symmetric positive definite A, ν₂ ≥ 1, and a smoothing inequality with
/// some δ > 0 that is not checked here. A drift usually makes A nonsymmetric.
/// </para>
/// </summary>
internal static class MultigridScheme
{
    /// <summary>uˡ ← MG(uˡ, fˡ).</summary>
    public static double[] Run(Level level, double[] u, double[] f, MultigridCycle shape)
    {
        if (level.Factors is { } factors)
        {
            // l = L: solve Aᴸuᴸ = fᴸ.
            return factors.Solve(f);
        }

        // Pre-relaxation, ν₁ times.
        u = level.Relax(u, f, shape.PreSweeps);

        // Coarse grid correction.
        if (level.Coarse is { } coarse)
        {
            double[] coarseF = coarse.R.Times(level.A.Residual(f, u));
            double[] coarseU = new double[coarseF.Length];
            for (int visit = 0; visit < level.Gamma; visit++)
            {
                coarseU = Run(coarse.Level, coarseU, coarseF, shape);
            }

            u = Plus(u, coarse.P.Times(coarseU));
        }

        // Post-relaxation, ν₂ times.
        return level.Relax(u, f, shape.PostSweeps);
    }
}
