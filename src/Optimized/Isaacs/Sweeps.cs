using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>ValueIteration</c>, on all lines in parallel, or in place its <c>GaussSeidel</c>.
/// </summary>
internal sealed class Sweeps(Approximation current, bool inPlace)
{
    private readonly double[] next = inPlace ? current.V : [.. current.V];
    private readonly Linearization residuals = Linearization.ForResiduals(current);

    /// <summary>v ← F(v). It leaves F(v) − v in the approximation, and returns its norm.</summary>
    public double Step()
    {
        if (inPlace)
        {
            current.EachLineInOrder(SweepLine);
        }
        else
        {
            current.EachLine(SweepLine);
            next.CopyTo(current.V, 0);
        }

        return residuals.Run();
    }

    [MethodImpl(Kernel.Hot)]
    private void SweepLine(NodeGame game, int first, int end)
    {
        for (int node = first; node < end; node++)
        {
            game.Enter(node);
            next[node] = game.Step();
        }
    }
}
