namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Algorithm B of Ohno and Zdrzałka, the Newton method of Pollatschek and Avi-Itzhak. It gives the iterates of
/// Reference's <c>AlgorithmB</c>; the linear system is solved iteratively, from Uvₙ.
/// </summary>
internal static class AlgorithmB
{
    public static void Run(Sweeps sweeps, double[] v, Progress progress)
    {
        var evaluation = new PolicyEvaluation(v.Length, sweeps.Workers, sweeps.Cancellation);
        double[] w = new double[v.Length];

        // Step 1: (f, g) ∈ X(vₙ) × Y(vₙ).
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            // Step 2: vₙ₊₁ = L(f, g)vₙ₊₁.
            evaluation.Solve(sweeps.Game, sweeps.Profile, w, PolicyEvaluation.ToRounding);
            (v, w) = (w, v);
        }
    }
}
