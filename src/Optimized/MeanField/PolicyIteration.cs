using System.Numerics.Tensors;
using StochasticGames.MeanField;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Policy iteration for the finite horizon problem: section 1 of Camilli and Tang. It gives the iterates of Reference's
/// <c>PolicyIteration</c>. The matrices of the time steps do not depend on each other, so the threads factor a batch of
/// them side by side, and only that batch is in memory.
/// </summary>
internal static class PolicyIteration
{
    public static Stop Solve(Scheme scheme, Policy q, Progress progress)
    {
        while (true)
        {
            State state = scheme.NewState();
            SolveFokkerPlanck(scheme, q, state); // (i)
            SolveHjb(scheme, q, state); // (ii)
            if (progress.ShouldStop(state, StepKind.PolicyIteration))
            {
                return progress.Reason;
            }

            q.Improve(); // (iii)
        }
    }

    /// <summary>Steps (iii) and (ii), while the density stays: a step of Howard's algorithm.</summary>
    public static State HowardStep(Scheme scheme, State state)
    {
        State next = scheme.NewState();
        scheme.Residuals(state, next);
        var q = new Policy(scheme, field: null);
        q.Improve();
        state.M.CopyTo(next.M);
        SolveHjb(scheme, q, next);
        return next;
    }

    /// <summary>Step (i), forward from m₀: (I/Δt + A(qₜ))ᵀ mₜ₊₁ = mₜ/Δt.</summary>
    private static void SolveFokkerPlanck(Scheme scheme, Policy q, State state)
    {
        double[] m = [.. scheme.InitialDensity];
        IEnumerable<int> forward = Enumerable.Range(0, scheme.TimeSteps);
        foreach ((int t, SparseLu factors) in FactorInBatches(scheme, q, Policy.Equation.FokkerPlanck, forward))
        {
            TensorPrimitives.Multiply(m, scheme.InverseTimeStep, m);
            factors.Solve(m, m);
            Store(m, state.M, t, scheme.TimeSteps);
        }
    }

    /// <summary>
    /// Step (ii), backward: (I/Δt + A(qₜ)) uₜ = L(qₜ) + σF[mₜ₊₁] + uₜ₊₁/Δt. It starts from 0, since the running cost of
    /// the last step holds the terminal cost.
    /// </summary>
    private static void SolveHjb(Scheme scheme, Policy q, State state)
    {
        scheme.Convolve(state);
        double[] u = new double[scheme.Torus.Count];
        IEnumerable<int> backward = Enumerable.Range(0, scheme.TimeSteps).Reverse();
        foreach ((int t, SparseLu factors) in FactorInBatches(scheme, q, Policy.Equation.Hjb, backward))
        {
            TensorPrimitives.MultiplyAdd(u, scheme.InverseTimeStep, q.RunningCost(state, t), u);
            factors.Solve(u, u);
            Store(u, state.U, t, scheme.TimeSteps);
        }
    }

    private static IEnumerable<(int TimeStep, SparseLu Factors)> FactorInBatches(
        Scheme scheme,
        Policy q,
        Policy.Equation equation,
        IEnumerable<int> timeSteps
    )
    {
        Workers workers = scheme.Workers;
        bool isSmall = scheme.Torus.Count < Thresholds.LeastNodesForSingleFactors;
        foreach (int[] batch in timeSteps.Chunk(isSmall ? Thresholds.SmallFactorsPerBatch : workers.Count))
        {
            var factors = new SparseLu[batch.Length];
            workers.Each(batch.Length, Factor);
            for (int k = 0; k < batch.Length; k++)
            {
                yield return (batch[k], factors[k]);
            }

            void Factor(int worker, int k)
            {
                factors[k] = q.Factor(batch[k], equation, workers.Single);
            }
        }
    }

    private static void Store(double[] atOneTime, Span<double> atAllTimes, int t, int timeSteps)
    {
        for (int node = 0; node < atOneTime.Length; node++)
        {
            atAllTimes[(node * timeSteps) + t] = atOneTime[node];
        }
    }
}
