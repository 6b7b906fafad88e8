using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Lowers the density at some entries to what the Fokker–Planck equation gives, for the density at the others:
/// Reference's <c>Tails</c>. The time steps are solved in turn, and only their chosen nodes enter a matrix.
/// </summary>
internal static class Tails
{
    /// <summary>A smaller factor is left to the next step, so that none underflows.</summary>
    private const double LeastFactor = 1e-100;

    private const int NoRow = -1;

    /// <summary>Changes the state at which the equations were last evaluated.</summary>
    public static void Thin(LogEquations equations, bool[] isChosen)
    {
        Scheme scheme = equations.Scheme;
        int[] rowOfNode = new int[scheme.Torus.Count];
        List<int> entries = [];
        for (int t = 0; t < scheme.TimeSteps; t++)
        {
            entries.Clear();
            for (int node = 0; node < rowOfNode.Length; node++)
            {
                int entry = (node * scheme.TimeSteps) + t;
                rowOfNode[node] = isChosen[entry] ? entries.Count : NoRow;
                if (isChosen[entry])
                {
                    entries.Add(entry);
                }
            }

            if (entries.Count > 0)
            {
                Thin(equations, entries, rowOfNode);
            }
        }
    }

    /// <summary>The unknowns are the factors of the densities. Each row is divided by its own density.</summary>
    private static void Thin(LogEquations equations, List<int> entries, int[] rowOfNode)
    {
        Scheme scheme = equations.Scheme;
        LogState state = equations.At;
        var a = new CsrMatrix();
        a.FitRows(entries.Count);
        a.FitEntries(entries.Count * LogEquations.MostFlows);
        double[] factors = new double[entries.Count];
        Span<Flow> flows = stackalloc Flow[LogEquations.MostFlows];
        int filled = 0;
        foreach ((int row, int entry) in entries.Index())
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            a.Columns[filled] = row;
            a.Values[filled++] = equations.TotalRates[entry];
            factors[row] = Math.Exp(equations.LogSource(entry) - state.L(entry));
            foreach (Flow flow in equations.Entering(entry, flows))
            {
                double inflow = equations.Rate(flow) * Math.Exp(state.L(flow.Entry) - state.L(entry));
                int column = flow.Side == LogEquations.Onwards ? NoRow : rowOfNode[flow.Entry / scheme.TimeSteps];
                if (column == NoRow)
                {
                    factors[row] += inflow;
                }
                else
                {
                    a.Columns[filled] = column;
                    a.Values[filled++] = -inflow;
                }
            }

            a.Start[row + 1] = filled;
        }

        new SparseLu(a, scheme.Workers, scheme.Workers.Cancellation).Solve(factors, factors);
        foreach ((int row, int entry) in entries.Index())
        {
            // Where the chosen nodes trap the agents, rounding may leave no usable factor.
            if (factors[row] >= 0)
            {
                state.L(entry) += Math.Log(Math.Clamp(factors[row], LeastFactor, 1));
            }
        }
    }
}
