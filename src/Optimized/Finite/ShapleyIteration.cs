namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Shapley's successive approximation, vₙ₊₁ = Uvₙ: Ohno and Zdrzałka, section 2 (a), and Kushner's (2.2). It gives the
/// iterates of Reference's <c>ShapleyIteration</c>.
/// </summary>
internal static class ShapleyIteration
{
    public static void Run(Sweeps sweeps, double[] v, Progress progress)
    {
        double[] w = new double[v.Length];
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            (v, w) = (w, v);
        }
    }
}
