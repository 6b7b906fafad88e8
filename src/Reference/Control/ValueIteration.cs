namespace StochasticGames.Reference.Control;

/// <summary>
/// Value iteration (VI): Algorithm 1 of Alla, Falcone and Kalise, and for minimum time their Algorithm 2.
/// <para>
/// Notation: V has a value for each node, T is the operator of <see cref="Bellman"/>, and β = exp(−λΔt). For minimum
/// time V is the paper's minus 1, and λ is the μ of <see cref="Kruzhkov"/>.
/// </para>
/// <para>
/// Stopping: ‖Vᵏ⁺¹ − Vᵏ‖∞ &lt; CΔx² as in section 3.1, if the options give a C. Otherwise a proven bound on the error
/// must meet the tolerance: see <see cref="StoppingRule"/>.
/// </para>
/// <para>
/// Guarantee: T contracts by β, so from any start the error falls by at least that factor in each iteration.
/// </para>
/// </summary>
internal static class ValueIteration
{
    /// <param name="bellman">The mesh G and Δt.</param>
    /// <param name="v0">The initial guess V⁰. Algorithm 2's "Set" is done by <see cref="Bellman.Start"/>.</param>
    /// <param name="progress">The tolerance.</param>
    public static double[] Run(Bellman bellman, double[] v0, Progress progress)
    {
        double[] v = v0;
        double[] tv = bellman.T(v);
        while (!progress.ShouldStop(v, tv))
        {
            v = tv; // (2.7), or (2.12)
            tv = bellman.T(v);
        }

        return v;
    }
}
