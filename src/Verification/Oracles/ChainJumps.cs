using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Oracles;

/// <summary>Kushner's transition rates for the upwind scheme, written with none of the engines' code.</summary>
internal static class ChainJumps
{
    /// <summary>Whether the coefficients diffuse or drift out at a constrained end.</summary>
    public static bool LeadsOut(Grid grid, int node, Coefficients c)
    {
        foreach ((int k, Axis axis) in grid.Axes.Index())
        {
            bool isAtLower = axis.LowerEnd == AxisEnd.Constrain && grid.Index(node, k) == 0;
            bool isAtUpper = axis.UpperEnd == AxisEnd.Constrain && grid.Index(node, k) == axis.Nodes - 1;
            bool driftsOut = (isAtLower && c.Drift[k] < 0) || (isAtUpper && c.Drift[k] > 0);
            if (driftsOut || ((isAtLower || isAtUpper) && c.Diffusion[k] > 0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where the chain jumps to from an inner node, and at what rates.</summary>
    public static List<(int Node, double Rate)> From(IsaacsProblem problem, int node, Coefficients c)
    {
        Grid grid = problem.Grid;
        List<(int Node, double Rate)> jumps = [];
        double[] onDiagonals = new double[grid.Dimension];
        foreach ((int p, (int i, int j)) in problem.CorrelatedAxes.Index())
        {
            double rate = Math.Abs(c.Cross[p]) / (2 * grid.Axes[i].Step * grid.Axes[j].Step);
            int sign = c.Cross[p] < 0 ? -1 : 1;
            jumps.Add((Moved(grid, Moved(grid, node, i, 1), j, sign), rate));
            jumps.Add((Moved(grid, Moved(grid, node, i, -1), j, -sign), rate));
            onDiagonals[i] += rate;
            onDiagonals[j] += rate;
        }

        foreach ((int k, Axis axis) in grid.Axes.Index())
        {
            if (axis.Values is not null)
            {
                jumps.AddRange(BetweenRegimes(problem, node, k));
                continue;
            }

            double h = axis.Step;
            double diffusion = (c.Diffusion[k] / (h * h)) - onDiagonals[k];
            jumps.Add((Moved(grid, node, k, -1), diffusion + (Math.Max(-c.Drift[k], 0) / h)));
            jumps.Add((Moved(grid, node, k, 1), diffusion + (Math.Max(c.Drift[k], 0) / h)));
        }

        return jumps;
    }

    private static IEnumerable<(int Node, double Rate)> BetweenRegimes(IsaacsProblem problem, int node, int k)
    {
        Grid grid = problem.Grid;
        int from = grid.Index(node, k);
        double[] rates = new double[grid.Axes[k].Nodes];
        problem.JumpRates?.Invoke(grid.Point(node), k, from, rates);
        return Enumerable
            .Range(0, rates.Length)
            .Where(to => to != from)
            .Select(to => (node + ((to - from) * grid.Stride(k)), rates[to]));
    }

    /// <summary>A step past an end comes round on a circle, and is otherwise folded back.</summary>
    private static int Moved(Grid grid, int node, int k, int step)
    {
        Axis axis = grid.Axes[k];
        int last = axis.Nodes - 1;
        int from = grid.Index(node, k);
        int to = axis.Periodic
            ? (from + step + axis.Nodes) % axis.Nodes
            : last - Math.Abs(last - Math.Abs(from + step));
        return node + ((to - from) * grid.Stride(k));
    }
}
