using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>Policy iteration for the ergodic problem (4.1): section 4 of Camilli and Tang.</summary>
/// <remarks>
/// <para>
/// Notation: q is the policy, m its stationary density, λ its cost per unit of time against that density, and u its
/// relative cost. A(q) stands for −εΔ + q·D, and its transpose for −εΔ − div(q ·): see <see cref="Scheme"/>.
/// </para>
/// <para>
/// Stopping: the paper has no rule. <see cref="StoppingRule"/> asks that the steps still to come and both residuals are
/// within the tolerance.
/// </para>
/// <para>
/// Guarantee: every m has the mass 1, and every u the mean 0. For the differential equations, under the hypotheses
/// listed at <see cref="PolicyIteration"/>, the iterates converge (Theorem 4.1), and linearly if σ is small. Corollary
/// 4.5 prints a square on its right side, but for σ &gt; 0 the estimates (4.5) and (4.6) give only a linear rate.
/// </para>
/// </remarks>
internal static class ErgodicPolicyIteration
{
    public static Stop Solve(Scheme scheme, Policy firstPolicy, Progress progress)
    {
        Policy q = firstPolicy;
        State state;
        do
        {
            var a = ErgodicMatrix.Of(scheme, q);
            double[] m = a.StationaryDensity; // (i): A(q)ᵀm = 0 and ∫m = 1
            (double[] u, double lambda) = SolveHjb(scheme, a, q, m); // (ii)
            q = scheme.BestPolicy(u, m); // (iii)
            state = new State([u], [m], lambda);
        } while (!progress.ShouldStop(state, StepKind.PolicyIteration));

        return progress.Reason;
    }

    /// <summary>Step (ii) alone: the cost of a policy against any density.</summary>
    public static State Evaluate(Scheme scheme, Policy q, double[] m)
    {
        (double[] u, double lambda) = SolveHjb(scheme, ErgodicMatrix.Of(scheme, q), q, m);
        return new State([u], [m], lambda);
    }

    /// <summary>Step (ii): A(q)u + λ = L(q) + σF[m] and ∫u = 0.</summary>
    private static (double[] U, double Lambda) SolveHjb(Scheme scheme, ErgodicMatrix a, Policy q, double[] m)
    {
        double[] cost = scheme.RunningCost(q, m);

        // Integrating the equation against the stationary density of q removes A(q)u, and leaves λ.
        double lambda = scheme.Torus.CellVolume * Vectors.Dot(a.StationaryDensity, cost);
        double[] u = a.Solve(LessConstant(cost, lambda));
        return (LessConstant(u, u.Average()), lambda);
    }

    private static double[] LessConstant(double[] f, double constant) => Array.ConvertAll(f, value => value - constant);
}
