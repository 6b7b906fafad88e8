using StochasticGames.MeanField;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.MeanField;

/// <summary>Policy iteration for the finite horizon problem (1.1): section 1 of Camilli and Tang.</summary>
/// <remarks>
/// <para>
/// Notation: q is the policy, m the density that it produces, and u its cost against that density. Each is a list over
/// the time steps t. A(q) stands for −εΔ + q·D, and its transpose for −εΔ − div(q ·): see <see cref="Scheme"/>.
/// The arrays are staggered: u[t] is uₜ, but m[t] is mₜ₊₁.
/// </para>
/// <para>
/// Stopping: the paper has no rule. <see cref="StoppingRule"/> asks that the steps still to come and both residuals are
/// within the tolerance.
/// </para>
/// <para>
/// Guarantee: every m has the mass 1 and is not negative. The paper's results are for the differential equations, with
/// an H free of m that is Lipschitz or |p|^γ, γ &gt; 1. Iterates converge if F is strictly monotone, F[m] is bounded
/// and Lipschitz in x uniformly in m, and R is large enough (Theorem 2.3). The rate is eventually linear if also H is
/// twice differentiable or |p|^γ, F is Lipschitz in m and σ is small (Corollary 3.2). If no cost depends on m, then u
/// never rises, and converges quadratically near the solution (Remark 3.6).
/// </para>
/// </remarks>
internal static class PolicyIteration
{
    public static Stop Solve(Scheme scheme, Policy firstPolicy, Progress progress)
    {
        var q = new Policy[scheme.TimeSteps];
        Array.Fill(q, firstPolicy);
        State state;
        do
        {
            SparseLu[] steps = FactorSteps(scheme, q);
            double[][] m = SolveFokkerPlanck(scheme, steps); // (i)
            double[][] u = SolveHjb(scheme, steps, q, m); // (ii)
            state = new State(u, m, Lambda: 0);
            q = scheme.BestPolicies(state); // (iii)
        } while (!progress.ShouldStop(state, StepKind.PolicyIteration));

        return progress.Reason;
    }

    /// <summary>Step (ii) alone: the cost of a policy against any density.</summary>
    public static State Evaluate(Scheme scheme, Policy[] q, double[][] m)
    {
        double[][] u = SolveHjb(scheme, FactorSteps(scheme, q), q, m);
        return new State(u, m, Lambda: 0);
    }

    /// <summary>I/Δt + A(qₜ) for each t. Step (ii) solves with these matrices, and (i) with their transposes.</summary>
    private static SparseLu[] FactorSteps(Scheme scheme, Policy[] q)
    {
        var steps = new SparseLu[scheme.TimeSteps];
        for (int t = 0; t < scheme.TimeSteps; t++)
        {
            steps[t] = new SparseLu(scheme.StepMatrix(q[t]));
        }

        return steps;
    }

    /// <summary>Step (i), ∂ₜm − εΔm − div(mq) = 0, forward from m₀: (I/Δt + A(qₜ))ᵀ mₜ₊₁ = mₜ/Δt.</summary>
    private static double[][] SolveFokkerPlanck(Scheme scheme, SparseLu[] steps)
    {
        double[][] m = new double[scheme.TimeSteps][];
        double[] earlier = scheme.InitialDensity;
        for (int t = 0; t < scheme.TimeSteps; t++)
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            double[] rightSide = Array.ConvertAll(earlier, density => scheme.InverseTimeStep * density);
            m[t] = steps[t].SolveTransposed(rightSide);
            earlier = m[t];
        }

        return m;
    }

    /// <summary>
    /// Step (ii), −∂ₜu − εΔu + q·Du − L(q) = σF[m], backward from the terminal cost:
    /// (I/Δt + A(qₜ)) uₜ = L(qₜ) + σF[mₜ₊₁] + uₜ₊₁/Δt.
    /// </summary>
    private static double[][] SolveHjb(Scheme scheme, SparseLu[] steps, Policy[] q, double[][] m)
    {
        double[][] u = new double[scheme.TimeSteps][];
        int last = scheme.TimeSteps - 1;
        double[] later = scheme.TerminalCost(m[last]);
        for (int t = last; t >= 0; t--)
        {
            double[] rightSide = Vectors.Plus(scheme.RunningCost(q[t], m[t]), later, scheme.InverseTimeStep);
            u[t] = steps[t].Solve(rightSide);
            later = u[t];
        }

        return u;
    }
}
