using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Value iteration, v ← F(v): the start of section 4.1 of Akian and Detournay, with F as <see cref="MarkovChain"/>
/// defines it. It ends by <see cref="StoppingRule"/>. Convergence is linear, and with diffusion takes of the order of
/// 1/h² steps.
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
                current.V[x] = MarkovChain.F(current.Scheme.GameAt(x, previous));
            }

            // The iteration needs no policy, but the residual and the estimate of the error do.
            r = PolicyImprovement.ImproveBoth(current);
        } while (!progress.ShouldStop(r));
    }
}
