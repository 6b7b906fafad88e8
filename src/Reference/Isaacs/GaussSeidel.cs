using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// <see cref="ValueIteration"/> in place: v(x) ← F(v; x) in the order of the nodes, so that each node sees the new
/// values of those before it. It has the same fixed point and the same stopping rule. The paper has no such method: it
/// uses Gauss–Seidel only as the smoother of multigrid.
/// </summary>
internal static class GaussSeidel
{
    public static void Run(Approximation current, IsaacsProgress progress)
    {
        GridResidual r;
        do
        {
            foreach (int x in current.Scheme.Inner)
            {
                current.V[x] = MarkovChain.SweepValue(current.GameAt(x));
            }

            r = PolicyImprovement.ImproveBoth(current);
        } while (!progress.ShouldStop(r));
    }
}
