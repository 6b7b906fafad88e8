using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The probabilities of arriving by elimination, for a chain that lingers so long that sweeps hardly change them.
/// </summary>
internal static class LingeringChain
{
    /// <summary>
    /// Keeps the system regular where the chain never ends. There the probabilities stay as they are.
    /// </summary>
    private const double SlightDiscount = 1e-10;

    /// <summary>In the units of <see cref="Workers"/>.</summary>
    private const long WorkPerRow = 8;

    /// <summary>Corrects p so that pᵢ = Σⱼ wᵢⱼ pⱼ/discountᵢ at the nodes under way.</summary>
    public static void Settle(Mesh mesh, CsrMatrix weights, int[] underWay, Func<int, double> discountOf, double[] p)
    {
        // The other nodes keep a discount of 0, which marks their probability as given.
        double[] discounts = new double[p.Length];
        foreach (int node in underWay)
        {
            discounts[node] = discountOf(node);
        }

        double[] residual = new double[p.Length];
        int mostEntries = checked(weights.Start[p.Length] + p.Length);
        var system = CsrMatrix.Assemble(p.Length, WorkPerRow * p.Length, mostEntries, mesh.Workers, AddRows);
        var factors = new SparseLu(system, mesh.Workers, mesh.Cancellation);
        mesh.Cancellation.ThrowIfCancellationRequested();
        double[] correction = new double[p.Length];
        factors.Solve(residual, correction);
        foreach (int node in underWay)
        {
            p[node] += correction[node];
        }

        void AddRows(int worker, int first, int end, RowBuffer rows)
        {
            for (int node = first; node < end; node++)
            {
                if (discounts[node] == 0)
                {
                    rows.AddRow([node])[0] = 1;
                    continue;
                }

                int start = weights.Start[node];
                int count = weights.Start[node + 1] - start;
                Span<double> row = rows.AddRow([node, .. weights.Columns.AsSpan(start, count)]);
                row[0] = 1 + SlightDiscount;
                residual[node] = -p[node];
                for (int t = 0; t < count; t++)
                {
                    double probability = weights.Values[start + t] / discounts[node];
                    row[1 + t] = -probability;
                    residual[node] += probability * p[weights.Columns[start + t]];
                }
            }
        }
    }
}
