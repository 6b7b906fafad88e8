using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The stationary density of agents who follow an ergodic game's u. It is found by the elimination of Grassmann, Taksar
/// and Heyman, which never subtracts, and in logarithms. So it is right however few agents cross a wall, which no
/// residual can tell.
/// </summary>
internal static class StationaryCrowd
{
    public static double[] Of(MeanFieldProblem problem, MeanFieldSolution solution)
    {
        int count = problem.Grid.Count;
        double[][] logRates = [.. Enumerable.Range(0, count).Select(node => LogRatesFrom(problem, solution, node))];

        // Node k is taken out, and who jumped to it goes on at once to one of the nodes before it.
        double[] logExits = new double[count];
        for (int k = count - 1; k > 0; k--)
        {
            logExits[k] = logRates[k][..k].Aggregate(LogOfSum);
            foreach (double[] from in logRates[..k].Where(from => double.IsFinite(from[k])))
            {
                for (int j = 0; j < k; j++)
                {
                    from[j] = LogOfSum(from[j], from[k] + logRates[k][j] - logExits[k]);
                }
            }
        }

        double[] l = new double[count];
        for (int k = 1; k < count; k++)
        {
            l[k] = Enumerable.Range(0, k).Select(i => l[i] + logRates[i][k]).Aggregate(LogOfSum) - logExits[k];
        }

        double logTotal = l.Aggregate(LogOfSum);
        return Array.ConvertAll(l, level => Math.Exp(level - logTotal) * count * problem.MeanDensity);
    }

    private static double LogOfSum(double a, double b)
    {
        double larger = Math.Max(a, b);
        return double.IsFinite(larger) ? larger + Math.Log(1 + Math.Exp(Math.Min(a, b) - larger)) : larger;
    }

    /// <summary>An agent jumps to each neighbour at the rate ε/h² + q/h, where q is its speed towards it.</summary>
    private static double[] LogRatesFrom(MeanFieldProblem problem, MeanFieldSolution solution, int node)
    {
        Grid grid = problem.Grid;
        List<(int To, double H, double Descent)> sides = [];
        for (int k = 0; k < grid.Dimension; k++)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                int to = Boxes.Neighbour(grid, node, k, side);
                double h = grid.Axes[k].Step;
                sides.Add((to, h, Math.Max(0, solution.Values[node] - solution.Values[to]) / h));
            }
        }

        double s = Math.Sqrt(sides.Sum(side => side.Descent * side.Descent));
        double freeSpeed = problem.Weight(grid.Point(node), solution.Density[node]) * problem.Hamiltonian.Slope(s);
        double speedPerDescent = s > 0 ? Math.Min(freeSpeed, problem.MaxSpeed) / s : 0;
        double[] logRates = [.. Enumerable.Repeat(double.NegativeInfinity, grid.Count)];
        foreach ((int to, double h, double descent) in sides)
        {
            logRates[to] = Math.Log(((problem.Viscosity / h) + (speedPerDescent * descent)) / h);
        }

        return logRates;
    }
}
