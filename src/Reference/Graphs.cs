namespace StochasticGames.Reference;

/// <summary>Searches in a directed graph that is given by its edges.</summary>
internal static class Graphs
{
    /// <summary>The targets, and every node with a path to one.</summary>
    public static HashSet<int> Reaching(IEnumerable<int> targets, IEnumerable<(int From, int To)> edges)
    {
        var predecessors = new Neighbours();
        foreach ((int from, int to) in edges)
        {
            predecessors.Add(to, from);
        }

        return [.. DepthFirst(targets, predecessors, seen: [])];
    }

    /// <summary>The nodes from which no path leads to a target, in their own order.</summary>
    public static List<int> NotReaching(int nodes, IEnumerable<int> targets, IEnumerable<(int From, int To)> edges)
    {
        HashSet<int> reaching = Reaching(targets, edges);
        List<int> others = [];
        for (int node = 0; node < nodes; node++)
        {
            if (!reaching.Contains(node))
            {
                others.Add(node);
            }
        }

        return others;
    }

    /// <summary>Kosaraju's algorithm: for each node, one node of its strongly connected component.</summary>
    public static int[] Components(int nodes, IReadOnlyCollection<(int From, int To)> edges)
    {
        var successors = new Neighbours();
        var predecessors = new Neighbours();
        foreach ((int from, int to) in edges)
        {
            successors.Add(from, to);
            predecessors.Add(to, from);
        }

        List<int> roots = DepthFirst(Enumerable.Range(0, nodes), successors, seen: []);
        roots.Reverse();

        // Begun at the node that was finished last, a backward search finds exactly that node's component.
        int[] component = new int[nodes];
        HashSet<int> seen = [];
        foreach (int root in roots)
        {
            foreach (int node in DepthFirst([root], predecessors, seen))
            {
                component[node] = root;
            }
        }

        return component;
    }

    /// <summary>Searches the nodes that have not been seen yet, and lists them as it finishes with them.</summary>
    private static List<int> DepthFirst(IEnumerable<int> roots, Neighbours neighbours, HashSet<int> seen)
    {
        Stack<(int Node, bool Leaving)> stack = [];
        foreach (int root in roots)
        {
            stack.Push((root, Leaving: false));
        }

        List<int> finished = [];
        while (stack.Count > 0)
        {
            (int node, bool leaving) = stack.Pop();
            if (leaving)
            {
                finished.Add(node);
            }
            else if (seen.Add(node))
            {
                stack.Push((node, Leaving: true));
                foreach (int next in neighbours.Of(node))
                {
                    stack.Push((next, Leaving: false));
                }
            }
        }

        return finished;
    }

    /// <summary>A list of neighbours for each node.</summary>
    private sealed class Neighbours
    {
        private readonly Dictionary<int, List<int>> lists = [];

        public List<int> Of(int node) => lists.GetValueOrDefault(node) ?? [];

        public void Add(int node, int neighbour)
        {
            List<int> list = Of(node);
            list.Add(neighbour);
            lists[node] = list;
        }
    }
}
