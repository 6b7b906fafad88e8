namespace StochasticGames.Reference;

/// <summary>Searches in a directed graph that is given by its edges.</summary>
internal static class Graphs
{
    /// <summary>The targets, and every node with a path to one.</summary>
    public static HashSet<int> Reaching(IEnumerable<int> targets, IEnumerable<(int From, int To)> edges)
    {
        ILookup<int, int> into = edges.ToLookup(edge => edge.To, edge => edge.From);
        return [.. Finished(targets, into, [])];
    }

    /// <summary>Kosaraju's algorithm: for each node, one node of its strongly connected component.</summary>
    public static int[] Components(int nodes, IReadOnlyCollection<(int From, int To)> edges)
    {
        List<int> order = Finished(Enumerable.Range(0, nodes), edges.ToLookup(edge => edge.From, edge => edge.To), []);
        ILookup<int, int> into = edges.ToLookup(edge => edge.To, edge => edge.From);
        int[] component = new int[nodes];
        HashSet<int> seen = [];
        foreach (int root in Enumerable.Reverse(order))
        {
            Finished([root], into, seen).ForEach(node => component[node] = root);
        }

        return component;
    }

    /// <summary>Depth-first search past the nodes already seen; lists the new ones as it leaves them.</summary>
    private static List<int> Finished(IEnumerable<int> roots, ILookup<int, int> neighbours, HashSet<int> seen)
    {
        List<int> finished = [];
        var stack = new Stack<(int Node, bool Leaving)>(roots.Select(root => (root, false)));
        while (stack.TryPop(out (int Node, bool Leaving) top))
        {
            if (top.Leaving)
            {
                finished.Add(top.Node);
            }
            else if (seen.Add(top.Node))
            {
                stack.Push((top.Node, true));
                foreach (int next in neighbours[top.Node])
                {
                    stack.Push((next, false));
                }
            }
        }

        return finished;
    }
}
