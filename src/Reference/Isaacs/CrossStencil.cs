using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Kushner's differences for a cross term c·vᵢⱼ, along the diagonal that has the sign s of c:
/// <code>
/// |c|/(2hᵢhⱼ) × (v(x + hᵢeᵢ + shⱼeⱼ) + v(x − hᵢeᵢ − shⱼeⱼ) − 2v(x))  −  |c|hᵢ/(2hⱼ) vᵢᵢ  −  |c|hⱼ/(2hᵢ) vⱼⱼ.
/// </code>
/// So the chain gains two diagonal jumps, and both axes lose some diffusion. It is of second order.
/// </summary>
internal static class CrossStencil
{
    public static List<Jump> Diagonals(IsaacsProblem problem, int node, NodeCoefficients coefficients)
    {
        Grid grid = problem.Grid;
        List<Jump> jumps = [];
        for (int p = 0; p < problem.Pairs.Length; p++)
        {
            (int i, int j) = problem.Pairs[p];
            double c = coefficients.Cross[p];
            int s = c >= 0 ? 1 : -1;
            double rate = Math.Abs(c) / (2 * grid.Steps[i] * grid.Steps[j]);
            jumps.Add(new Jump(grid.Neighbour(grid.Neighbour(node, i, 1), j, s), rate));
            jumps.Add(new Jump(grid.Neighbour(grid.Neighbour(node, i, -1), j, -s), rate));
        }

        return jumps;
    }

    /// <summary>
    /// What is left of axis i's diffusion. A problem in which more than rounding is missing is refused.
    /// </summary>
    public static double DiffusionLeft(IsaacsProblem problem, NodeCoefficients coefficients, int i)
    {
        double[] h = problem.Grid.Steps;
        double left = coefficients.Diffusion[i];
        for (int p = 0; p < problem.Pairs.Length; p++)
        {
            AxisPair pair = problem.Pairs[p];
            if (pair.First == i || pair.Second == i)
            {
                int j = pair.First == i ? pair.Second : pair.First;
                left -= Math.Abs(coefficients.Cross[p]) * h[i] / (2 * h[j]);
            }
        }

        return Math.Max(left, 0);
    }
}
