using StochasticGames.Grids;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The matrix I − μM of section 5.1 of Akian and Detournay, which is −ch²L_h under the current policies. It has a row
/// and a column for each unknown, an inner node where play goes on. With the c of <see cref="GridScheme.ScaleOf"/>, M
/// may have a negative diagonal. A smaller c would only scale both sides of the system.
/// </summary>
internal static class PolicyMatrix
{
    /// <summary>
    /// Without a discount, or a diffusion that must reach the boundary, a policy may never end, and its matrix is then
    /// singular. Such a node is discounted at this share of its total rate, so that the policy has a large value
    /// instead of none. Only the matrix has this, not the residual, so it changes the path and not the solution.
    /// </summary>
    private const double SlightDiscount = 1e-10;

    public static Matrix Of(Approximation current, int[] unknowns)
    {
        CancellationToken cancellation = current.Scheme.Cancellation;
        Dictionary<int, int> columnOf = [];
        for (int column = 0; column < unknowns.Length; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            columnOf[unknowns[column]] = column;
        }

        return new Matrix(unknowns.Length, unknowns.Select(node => Row(current, node, columnOf)), cancellation);
    }

    private static List<(int Column, double Value)> Row(Approximation current, int node, Dictionary<int, int> columnOf)
    {
        Grid grid = current.Grid;
        MarkovChain.NodeRates rates = MarkovChain.Rates(current.GameAt(node), current.Policy[node]);
        List<(int Column, double Value)> row = [];
        foreach (int i in grid.ContinuousAxes)
        {
            Add(grid.Neighbour(node, i, -1), -rates.Down[i]);
            Add(grid.Neighbour(node, i, 1), -rates.Up[i]);
        }

        foreach (Jump jump in rates.Others)
        {
            Add(jump.To, -jump.Rate);
        }

        double total = rates.Down.Sum() + rates.Up.Sum() + rates.Others.Sum(jump => jump.Rate) + rates.DiscountRate;
        bool isForcedOut = rates.DiscountRate > 0 || (grid.IsEnclosed && Diffuses(rates));
        if (!isForcedOut)
        {
            // 1/h is the rate of a unit drift, for a node at which nothing moves.
            total += SlightDiscount * Math.Max(total, 1 / grid.Step);
        }

        Add(node, total);
        return row;

        // A neighbour whose value is known has no column: its term is in the residual.
        void Add(int neighbour, double rate)
        {
            if (rate != 0 && columnOf.TryGetValue(neighbour, out int column))
            {
                row.Add((column, current.Scheme.Scale * rate));
            }
        }
    }

    /// <summary>Whether the node jumps both ways along some axis, as a diffusion does.</summary>
    private static bool Diffuses(MarkovChain.NodeRates rates)
    {
        for (int i = 0; i < rates.Up.Length; i++)
        {
            if (rates.Down[i] > 0 && rates.Up[i] > 0)
            {
                return true;
            }
        }

        return false;
    }
}
