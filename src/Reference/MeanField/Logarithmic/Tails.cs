using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// A step in u may thin the density in a wall by many orders of magnitude, which no linear model can tell. There the
/// Fokker–Planck equation is solved anew, for the density elsewhere. Its M-matrix gives tiny numbers with all digits.
/// </summary>
internal static class Tails
{
    /// <summary>A smaller factor is left to the next step, so that none underflows.</summary>
    private const double LeastFactor = 1e-100;

    /// <summary>The equations' state, with the chosen densities lowered to that solution.</summary>
    public static LogState Thinned(LogEquations equations, List<(int T, int Node)> chosen)
    {
        // The unknowns are the factors of the chosen densities.
        var columnOf = chosen.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<(int Column, double Value)>[] rows = Matrix.EmptyRows(chosen.Count);
        double[] inflow = new double[chosen.Count];
        foreach ((int row, (int t, int i)) in chosen.Index())
        {
            (List<(Flow Flow, double Density)> flows, inflow[row]) = equations.Scaled(equations.BalanceOf(t, i));
            foreach ((Flow flow, double density) in flows)
            {
                if (columnOf.TryGetValue((flow.T, flow.Node), out int column))
                {
                    rows[row].Add((column, density * equations.Rate(flow)));
                }
                else
                {
                    inflow[row] -= density * equations.Rate(flow);
                }
            }
        }

        double[] factors = new SparseLu(new Matrix(chosen.Count, rows, equations.Game.Cancellation)).Solve(inflow);
        double[][] l = Array.ConvertAll(equations.At.L, atOneTime => atOneTime.ToArray());
        foreach ((int row, (int t, int i)) in chosen.Index())
        {
            // Where the chosen nodes trap the agents, rounding may leave no usable factor.
            if (factors[row] >= 0)
            {
                l[t][i] += Math.Log(Math.Clamp(factors[row], LeastFactor, 1));
            }
        }

        return equations.At with
        {
            L = l,
        };
    }
}
