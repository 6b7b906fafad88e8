using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized;

/// <summary>
/// The strongly connected components of a graph, by Pearce's variant of Tarjan's algorithm. A component comes after all
/// that it leads to, and within it a node comes after the successors that the search reached through it: the order in
/// which values become known.
/// </summary>
internal sealed class StrongComponents
{
    /// <summary>The nodes, one component after another.</summary>
    private readonly int[] order;

    /// <summary>Where each component begins in <see cref="order"/>, and one entry more.</summary>
    private readonly List<int> starts = [0];

    /// <param name="edgeStart">Where each node's edges begin, and one entry more.</param>
    /// <param name="targets">Each edge's head.</param>
    public StrongComponents(int[] edgeStart, int[] targets)
    {
        order = new int[edgeStart.Length - 1];
        new Search(edgeStart, targets, order, starts).Run();
    }

    public int Count => starts.Count - 1;

    public ReadOnlySpan<int> this[int component] => order.AsSpan(starts[component]..starts[component + 1]);

    /// <summary>A node on the search's path.</summary>
    /// <param name="Node">The node.</param>
    /// <param name="Edge">Its next edge to look at.</param>
    /// <param name="Number">1 for the first node that the search reached, 2 for the second, and so on.</param>
    /// <param name="WaitingBefore">How many nodes were waiting when the search reached it.</param>
    private readonly record struct Visit(int Node, int Edge, int Number, int WaitingBefore);

    /// <summary>The depth-first search. It keeps its own stack, since a path may be millions of nodes long.</summary>
    private sealed class Search(int[] edgeStart, int[] targets, int[] order, List<int> starts)
    {
        private const int Unvisited = 0;

        /// <summary>Above every visit's number, so that an edge into a finished component lowers nothing.</summary>
        private const int Placed = int.MaxValue;

        /// <summary>For each node, the least number of a visit that it is known to lead back to.</summary>
        private readonly int[] low = new int[order.Length];

        private readonly GrowingArray<Visit> path = new();

        /// <summary>The nodes whose edges have all been followed, and whose component is not complete yet.</summary>
        private readonly List<int> waiting = [];

        private int visited;
        private int placed;

        [MethodImpl(Kernel.Hot)]
        public void Run()
        {
            for (int root = 0; root < low.Length; root++)
            {
                if (low[root] == Unvisited)
                {
                    SearchFrom(root);
                }
            }
        }

        [MethodImpl(Kernel.Inline)]
        private void SearchFrom(int root)
        {
            Visit visit = Enter(root);
            int depth = 0;
            while (true)
            {
                int edge = SkipVisitedSuccessors(visit);
                if (edge < edgeStart.At(visit.Node + 1))
                {
                    if (depth == path.Count)
                    {
                        path.Add(default);
                    }

                    // The edge is looked at again on the way back, when its head has its final low number.
                    path[depth] = visit with { Edge = edge };
                    depth++;
                    visit = Enter(targets.At(edge));
                    continue;
                }

                Leave(visit);
                if (depth == 0)
                {
                    return;
                }

                depth--;
                visit = path[depth];
            }
        }

        [MethodImpl(Kernel.Inline)]
        private Visit Enter(int node)
        {
            visited++;
            low.At(node) = visited;
            return new Visit(node, edgeStart.At(node), visited, waiting.Count);
        }

        /// <summary>
        /// Lowers the node's low number to those of its visited successors, up to the first that is not visited.
        /// </summary>
        /// <returns>The edge to that successor, or the end of the node's edges.</returns>
        [MethodImpl(Kernel.Inline)]
        private int SkipVisitedSuccessors(Visit visit)
        {
            int end = edgeStart.At(visit.Node + 1);
            int least = low.At(visit.Node);
            int edge = visit.Edge;
            for (; edge < end; edge++)
            {
                int reached = low.At(targets.At(edge));
                if (reached == Unvisited)
                {
                    break;
                }

                least = Math.Min(least, reached);
            }

            low.At(visit.Node) = least;
            return edge;
        }

        /// <summary>
        /// A node that leads back to no earlier one completes a component, with all that have waited since it was
        /// reached.
        /// </summary>
        [MethodImpl(Kernel.Inline)]
        private void Leave(Visit visit)
        {
            waiting.Add(visit.Node);
            if (low.At(visit.Node) != visit.Number)
            {
                return;
            }

            for (int k = visit.WaitingBefore; k < waiting.Count; k++)
            {
                int member = waiting[k];
                low.At(member) = Placed;
                order.At(placed) = member;
                placed++;
            }

            waiting.RemoveRange(visit.WaitingBefore, waiting.Count - visit.WaitingBefore);
            starts.Add(placed);
        }
    }
}
