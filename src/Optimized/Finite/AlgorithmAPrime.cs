using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Algorithm A′ of Ohno and Zdrzałka, which is van der Wal's. It gives the iterates of Reference's
/// <c>AlgorithmAPrime</c>; a step of U_g reads only the outcomes that g plays.
/// </summary>
internal static class AlgorithmAPrime
{
    public static void Run(Sweeps sweeps, double[] v, GameOptions options, Progress progress)
    {
        double[] w = new double[v.Length];

        // Step 1: w = Uvₙ, and g ∈ Y(vₙ).
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            // Step 2: vₙ₊₁ = U_g^m w.
            int m = options.StepsAt(progress.NextIteration);
            (v, w) = (w, v);
            for (int k = 0; k < m && !sweeps.Cancellation.IsCancellationRequested; k++)
            {
                sweeps.Against(held: Player.Min, sweeps.Profile, v, w);
                (v, w) = (w, v);
            }
        }
    }
}
