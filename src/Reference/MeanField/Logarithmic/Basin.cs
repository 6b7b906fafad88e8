namespace StochasticGames.Reference.MeanField;

/// <summary>
/// In the ergodic game, the nodes around a peak of the density, down to the <i>pass</i>: the densest node through
/// which a path leads to a higher peak.
/// </summary>
/// <param name="Peak">Its densest node.</param>
/// <param name="Pass">ℓ at the pass.</param>
/// <param name="Nodes">Those above the pass that are connected to the peak.</param>
internal sealed record Basin(int Peak, double Pass, HashSet<int> Nodes)
{
    /// <summary>In ℓ. Over a higher pass, the flow is not lost in the errors of the equations at the peak.</summary>
    private const double LeastDepth = 3;

    /// <summary>The basins of all peaks but the highest, whose node is given apart.</summary>
    public static (int Highest, List<Basin> Others) All(Scheme scheme, double[] l)
    {
        // Ranks break the ties. The densest node has the rank 0.
        int[] order = [.. Enumerable.Range(0, l.Length).OrderByDescending(i => l[i])];
        int[] rank = new int[l.Length];
        for (int k = 0; k < order.Length; k++)
        {
            rank[order[k]] = k;
        }

        List<Basin> others = [];
        foreach (int node in order.Skip(1))
        {
            bool isPeak = scheme.Torus.Sides[node].All(side => rank[side.Neighbour] > rank[node]);
            Basin? basin = isPeak ? Around(scheme, node, l, rank) : null;
            if (basin is not null && l[node] - basin.Pass > LeastDepth)
            {
                others.Add(basin);
            }
        }

        return (order[0], others);
    }

    /// <summary>Spreads from the peak, always to the densest node in reach, until that is above the peak.</summary>
    private static Basin Around(Scheme scheme, int peak, double[] l, int[] rank)
    {
        List<int> visited = [];
        HashSet<int> seen = [peak];
        var inReach = new PriorityQueue<int, int>();
        int pass = peak;
        for (int node = peak; rank[node] >= rank[peak]; node = inReach.Dequeue())
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            visited.Add(node);
            pass = rank[node] > rank[pass] ? node : pass;
            foreach (Side side in scheme.Torus.Sides[node])
            {
                if (seen.Add(side.Neighbour))
                {
                    inReach.Enqueue(side.Neighbour, rank[side.Neighbour]);
                }
            }
        }

        return new Basin(peak, l[pass], [.. visited.TakeWhile(node => node != pass)]);
    }
}
