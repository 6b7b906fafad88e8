using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Algorithm B′ of Ohno and Zdrzałka. It gives the iterates of Reference's <c>AlgorithmBPrime</c>; the chain of f and g
/// is built once for all m steps.
/// </summary>
internal static class AlgorithmBPrime
{
    public static void Run(Sweeps sweeps, double[] v, GameOptions options, Progress progress)
    {
        var chain = new PolicyChain(v.Length, sweeps.Workers);
        double[] w = new double[v.Length];

        // Step 1: w = Uvₙ, and (f, g) ∈ X(vₙ) × Y(vₙ).
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            // Step 2: vₙ₊₁ = L(f, g)^m w.
            chain.Load(sweeps.Game, sweeps.Profile);
            int m = options.StepsAt(progress.NextIteration);
            (v, w) = (w, v);
            for (int k = 0; k < m && !sweeps.Cancellation.IsCancellationRequested; k++)
            {
                chain.Apply(v, w);
                (v, w) = (w, v);
            }
        }
    }
}
