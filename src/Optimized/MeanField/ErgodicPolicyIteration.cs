using System.Numerics.Tensors;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Policy iteration for the ergodic problem: section 4 of Camilli and Tang. It gives the iterates of Reference's
/// <c>ErgodicPolicyIteration</c>.
/// </summary>
/// <remarks>
/// A(q) is singular. With a leak at a busy node it is not, and a source at that node gives the stationary density. The
/// leak stays where it is from one iteration to the next, so that it seldom costs a second factorization.
/// </remarks>
internal sealed class ErgodicPolicyIteration(Scheme scheme, Policy q)
{
    /// <summary>A leak at a node with less than this share of the largest density leaves A nearly singular.</summary>
    private const double LeastDensityAtLeak = 1e-3;

    private int leak;

    public Stop Solve(Progress progress)
    {
        while (true)
        {
            State state = scheme.NewState();
            SolveFokkerPlanck(state); // (i)
            SolveHjb(state); // (ii)
            if (progress.ShouldStop(state, StepKind.PolicyIteration))
            {
                return progress.Reason;
            }

            q.Improve(); // (iii)
        }
    }

    /// <summary>Step (i): A(q)ᵀm = 0 and ∫m = 1.</summary>
    private void SolveFokkerPlanck(State state)
    {
        double[] m = DensityFromSourceAtLeak();
        bool isLeakBusy = m[leak] > LeastDensityAtLeak * m.Max();
        if (!isLeakBusy)
        {
            leak = TensorPrimitives.IndexOfMax<double>(m);
            m = DensityFromSourceAtLeak();
        }

        m.CopyTo(state.M);
    }

    private double[] DensityFromSourceAtLeak()
    {
        double[] m = new double[scheme.Torus.Count];
        m[leak] = 1;
        q.Factor(t: 0, Policy.Equation.FokkerPlanck, scheme.Workers, leak).Solve(m, m);
        TensorPrimitives.Divide(m, Vectors.Sum(m) * scheme.Data.CellVolume, m);
        return m;
    }

    /// <summary>Step (ii): A(q)u + λ = L(q) + σF[m] and ∫u = 0. Integrating against m gives λ.</summary>
    private void SolveHjb(State state)
    {
        scheme.Convolve(state);
        double[] cost = q.RunningCost(state, t: 0);
        state.Lambda = scheme.Data.CellVolume * Vectors.Dot(state.M, cost);
        TensorPrimitives.Subtract(cost, state.Lambda, cost);

        // The solve overwrites the right side.
        double[] u = cost;
        q.Factor(t: 0, Policy.Equation.Hjb, scheme.Workers, leak).Solve(cost, u);
        u.CopyTo(state.U);
        state.CentreValues();
    }
}
