using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>The jumps along discrete axes, which no control changes. The paper has none.</summary>
internal static class Regimes
{
    /// <exception cref="InvalidInputException">A rate is negative or not finite.</exception>
    public static List<Jump> JumpsFrom(IsaacsProblem problem, int node, double[] x)
    {
        Grid grid = problem.Grid;
        List<Jump> jumps = [];
        foreach (int i in grid.DiscreteAxes)
        {
            int from = grid.Index(node, i);
            double[] rates = new double[grid.Axes[i].Nodes];
            problem.EvaluateJumps(x, i, from, rates);
            for (int to = 0; to < rates.Length; to++)
            {
                jumps.Add(new Jump(node + ((to - from) * grid.Strides[i]), rates[to]));
            }
        }

        return jumps;
    }
}
