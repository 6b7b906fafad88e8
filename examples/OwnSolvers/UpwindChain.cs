using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Examples;

/// <summary>
/// The upwind scheme of an Isaacs equation as a game on the nodes. Stopping is a player's last action.
/// </summary>
internal static class UpwindChain
{
    public static Move[][] MovesAt(IsaacsProblem problem, int node)
    {
        double[] x = problem.Grid.Point(node);
        if (problem.Grid.IsBoundary(node))
        {
            return
            [
                [Move.Ending(problem.Boundary(x))],
            ];
        }

        List<Move[]> moves = [];
        for (int a = 0; a < problem.MaxControls.Count; a++)
        {
            List<Move> replies = [];
            for (int b = 0; b < problem.MinControls.Count; b++)
            {
                var c = new Coefficients(new double[Coefficients.Count(x.Length)]);
                problem.Dynamics(x, problem.MaxControls[a], problem.MinControls[b], c);
                replies.Add(Jump(problem.Grid, node, c));
            }

            if (problem.MinStop is { } minStop)
            {
                replies.Add(Move.Ending(minStop(x)));
            }

            moves.Add([.. replies]);
        }

        if (problem.MaxStop is { } maxStop)
        {
            moves.Add([Move.Ending(maxStop(x))]);
        }

        return [.. moves];
    }

    /// <summary>Σ rateⱼ (vⱼ − v) − λv + reward = 0, solved for the node's own v.</summary>
    private static Move Jump(Grid grid, int node, Coefficients c)
    {
        List<(int Node, double Rate)> jumps = [];
        for (int k = 0; k < grid.Dimension; k++)
        {
            double h = grid.Axes[k].Step;
            double diffusion = c.Diffusion[k] / (h * h);
            jumps.Add((node + grid.Stride(k), diffusion + (Math.Max(c.Drift[k], 0) / h)));
            jumps.Add((node - grid.Stride(k), diffusion + (Math.Max(-c.Drift[k], 0) / h)));
        }

        double total = jumps.Sum(jump => jump.Rate) + c.DiscountRate;
        return new Move(c.Reward / total, jumps.ConvertAll(jump => (jump.Node, jump.Rate / total)));
    }
}
