using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Value iteration, v ← F(v): the start of section 4.1 of Akian and Detournay.
/// <para>Notation. F is the operator (5), with the time steps of <see cref="MarkovChain.SweepValue"/>.</para>
/// <para>Stopping. By <see cref="StoppingRule"/>, after each sweep.</para>
/// <para>
/// Guarantee. For a monotone scheme with λ > 0, listed controls and no added drift β, F is a contraction, so
/// convergence is linear. The factor is the largest μ of (5) at any node and control, which the paper misprints as
/// 1 − μ. With diffusion, the steps needed grow as 1/h².
/// </para>
/// </summary>
internal static class ValueIteration
{
    public static void Run(Approximation current, IsaacsProgress progress)
    {
        GridResidual r;
        do
        {
            double[] previous = [.. current.V];
            foreach (int x in current.Scheme.Inner)
            {
                current.V[x] = MarkovChain.SweepValue(current.Scheme.GameAt(x, previous));
            }

            // The iteration needs no policy, but the residual and the estimate of the error do.
            r = PolicyImprovement.ImproveBoth(current);
        } while (!progress.ShouldStop(r));
    }
}
