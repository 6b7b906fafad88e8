using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Algorithm A of Ohno and Zdrzałka, which is Hoffman and Karp's. It gives the iterates of Reference's
/// <c>AlgorithmA</c>; MAX's MDP is solved iteratively, from Uvₙ.
/// </summary>
internal static class AlgorithmA
{
    public static void Run(Sweeps sweeps, double[] v, Progress progress)
    {
        var evaluation = new PolicyEvaluation(v.Length, sweeps.Workers, sweeps.Cancellation);
        var bestResponse = new BestResponse(sweeps, evaluation);
        double[] w = new double[v.Length];

        // Step 1: g ∈ Y(vₙ).
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            // Step 2: vₙ₊₁ = U_g vₙ₊₁.
            bestResponse.Solve(held: Player.Min, w, PolicyEvaluation.ToRounding);
            (v, w) = (w, v);
        }
    }
}
