using System.Numerics.Tensors;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Kushner's (3.1): Wⁿ⁺¹ = Uwⁿ, and wⁿ⁺¹ = Wⁿ⁺¹ − Wⁿ⁺¹(j₀). It gives the iterates of Reference's
/// <c>RelativeValueIteration</c>. On a periodic chain, where it would not converge, <see cref="Damping"/> takes over.
/// </summary>
internal static class RelativeValueIteration
{
    public static void Run(Sweeps sweeps, double[] w, AverageProgress progress)
    {
        var damping = new Damping(progress);
        double[] uw = new double[w.Length];
        while (!progress.ShouldStop(w, sweeps.Improve(w, uw)))
        {
            if (damping.IsNeeded())
            {
                Damping.Step(w, uw);
            }
            else
            {
                uw.CopyTo(w, 0);
            }

            MakeRelative(w);
        }
    }

    /// <summary>w ← w − w(j₀).</summary>
    public static void MakeRelative(double[] w) => TensorPrimitives.Subtract(w, w[0], w);
}
