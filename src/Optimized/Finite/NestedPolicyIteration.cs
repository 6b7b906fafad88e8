using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Algorithm 1 of Akian and Detournay, for games with perfect information; by multigrid it is their AMGπ. It gives the
/// iterates of Reference's <c>NestedPolicyIteration</c>; MIN's MDP is solved iteratively, from Uvₙ.
/// </summary>
internal static class NestedPolicyIteration
{
    public static void Run(Sweeps sweeps, double[] v, bool byMultigrid, Progress progress)
    {
        var evaluation = new PolicyEvaluation(v.Length, sweeps.Workers, sweeps.Cancellation)
        {
            AlwaysMultigrid = byMultigrid,
        };
        var bestResponse = new BestResponse(sweeps, evaluation);
        double[] w = new double[v.Length];

        // The outer loop improves MAX's strategy: f ∈ X(vₙ).
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            // The inner loop improves MIN's, until vₙ₊₁ = U_f vₙ₊₁.
            bestResponse.Solve(held: Player.Max, w, PolicyEvaluation.ToRounding);
            (v, w) = (w, v);
        }
    }
}
