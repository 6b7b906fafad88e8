using StochasticGames.Linear;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// The full multigrid scheme FMG: Algorithm 3 of Akian and Detournay. Each level starts from the solution of the next
/// coarser one. It solves one linear system; the full multilevel AMGπ of section 5.2 is <c>Isaacs.MultilevelMethod</c>.
/// <para>Notation. That of <see cref="MultigridScheme"/>, with the same P and R.</para>
/// <para>
/// Stopping. If the shape sets <c>FullMultigrid</c>, it runs once, as the first iteration of
/// <see cref="LinearSolver"/>. Plain cycles follow. AMGπ does not set it.
/// </para>
/// <para>Guarantee. None of its own: it only gives those cycles a good start.</para>
/// </summary>
internal static class FullMultigridScheme
{
    /// <summary>uˡ ← FMG(fˡ).</summary>
    public static double[] Run(Level level, double[] f, MultigridCycle shape)
    {
        double[] u = new double[f.Length];
        if (level.Coarse is { } coarse)
        {
            // l < L.
            double[] coarseF = coarse.R.Times(f);
            double[] coarseU = Run(coarse.Level, coarseF, shape);
            u = coarse.P.Times(coarseU);
        }

        // γ times.
        for (int visit = 0; visit < shape.Visits; visit++)
        {
            u = MultigridScheme.Run(level, u, f, shape);
        }

        return u;
    }
}
