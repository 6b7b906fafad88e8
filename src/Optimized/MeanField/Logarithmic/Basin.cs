namespace StochasticGames.Optimized.MeanField;

/// <summary>The agents that jump from an entry to one side.</summary>
internal readonly record struct Flow(int Entry, int Side);

/// <summary>
/// In the ergodic game, the nodes around a peak of the density, down to the pass that leads to a higher peak:
/// Reference's <c>Basin</c>. Here one pass over the nodes, from the densest down, finds all basins.
/// </summary>
/// <param name="Peak">Its densest node.</param>
/// <param name="Pass">ℓ at the pass.</param>
/// <param name="Leaving">The flows out of it.</param>
/// <param name="Entering">The flows into it.</param>
internal sealed record Basin(int Peak, double Pass, Flow[] Leaving, Flow[] Entering)
{
    /// <summary>In ℓ. Over a higher pass, the flow is not lost in the errors of the equations at the peak.</summary>
    private const double LeastDepth = 3;

    private const int Unseen = -1;

    public bool IsWholeTorus => Leaving.Length == 0;

    /// <summary>The first is that of the highest peak. It is the whole torus, and so has no flows.</summary>
    public static List<Basin> All(Scheme scheme, LogState state)
    {
        Torus torus = scheme.Torus;
        int[] order = [.. Enumerable.Range(0, torus.Count).OrderByDescending(node => state.L(node))];
        List<Basin> basins = [new Basin(order[0], Pass: double.NegativeInfinity, Leaving: [], Entering: [])];

        // Each node that has been seen belongs to a peak, which is known by its rank in the order.
        int[] peakOf = new int[torus.Count];
        Array.Fill(peakOf, Unseen);
        Dictionary<int, List<int>> members = [];
        SortedSet<int> around = [];
        foreach ((int rank, int node) in order.Index())
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            around.Clear();
            for (int side = 0; side < torus.Sides; side++)
            {
                around.Add(peakOf[torus.Neighbour(node, side)]);
            }

            around.Remove(Unseen);
            int highest = around.Count > 0 ? around.Min : rank;
            members.TryAdd(highest, []);
            foreach (int lower in around.Skip(1))
            {
                if (state.L(order[lower]) - state.L(node) > LeastDepth)
                {
                    basins.Add(Of(torus, members[lower], peakOf, pass: state.L(node)));
                }

                members[lower].ForEach(member => peakOf[member] = highest);
                members[highest].AddRange(members[lower]);
                members.Remove(lower);
            }

            peakOf[node] = highest;
            members[highest].Add(node);
        }

        return basins;
    }

    private static Basin Of(Torus torus, List<int> members, int[] peakOf, double pass)
    {
        List<Flow> leaving = [];
        List<Flow> entering = [];
        foreach (int node in members)
        {
            for (int side = 0; side < torus.Sides; side++)
            {
                int neighbour = torus.Neighbour(node, side);
                if (peakOf[neighbour] != peakOf[node])
                {
                    leaving.Add(new Flow(node, side));
                    entering.Add(new Flow(neighbour, Torus.Opposite(side)));
                }
            }
        }

        return new Basin(Peak: members[0], pass, [.. leaving], [.. entering]);
    }
}
