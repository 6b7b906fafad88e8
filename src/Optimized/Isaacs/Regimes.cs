using System.Runtime.CompilerServices;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>Regimes</c>, without allocating. A node has a <i>slot</i> for each value of each discrete
/// axis. No control changes the jumps, so they are summed once for all controls.
/// </summary>
internal sealed class Regimes(IsaacsProblem problem)
{
    /// <summary>What each slot's jump adds to the node's number.</summary>
    public int[] Offsets { get; } = new int[Slots(problem.Grid)];

    public double[] Rates { get; } = new double[Slots(problem.Grid)];

    public double TotalRate { get; private set; }

    public static int Slots(Grid grid) => grid.DiscreteAxes.Sum(k => grid.Axes[k].Nodes);

    /// <summary>Finds the jumps from a node.</summary>
    /// <returns>What they add to its equation.</returns>
    [MethodImpl(Kernel.Hot)]
    public double Enter(int node, ReadOnlySpan<double> x, double[] v)
    {
        Grid grid = problem.Grid;
        double gain = 0;
        double total = 0;
        int slot = 0;
        foreach (int k in grid.DiscreteAxes)
        {
            int count = grid.Axes[k].Nodes;
            int from = grid.Index(node, k);
            problem.EvaluateJumps(x, k, from, Rates.AsSpan(slot, count));
            for (int to = 0; to < count; to++, slot++)
            {
                Offsets[slot] = (to - from) * grid.Strides[k];
                gain += Rates[slot] * (v[node + Offsets[slot]] - v[node]);
                total += Rates[slot];
            }
        }

        TotalRate = total;
        return gain;
    }
}
