using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// George's ordering: a <i>layer</i> of a breadth-first search, the rows at one distance from its root, separates the
/// graph, and is eliminated after both sides.
/// </summary>
internal sealed class NestedDissection
{
    /// <summary>A and Aᵀ, which together give each row's neighbours.</summary>
    private readonly CsrMatrix[] graphs;

    /// <summary>
    /// For each row, <see cref="unseen"/> or <see cref="seen"/> of the last search whose piece it was in.
    /// </summary>
    private readonly int[] mark;

    private readonly int[] distance;
    private readonly int[] queue;
    private readonly CancellationToken cancellation;

    // Each search has two marks of its own, so that none need be wiped.
    private int unseen;
    private int seen;

    public NestedDissection(CsrMatrix a, CsrMatrix transposed, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        graphs = [a, transposed];
        mark = new int[a.Rows];
        distance = new int[a.Rows];
        queue = new int[a.Rows];
        Order = [.. Enumerable.Range(0, a.Rows)];
        Root = Dissect(0, a.Rows, depth: 0);
    }

    /// <summary>The rows in the order of their elimination.</summary>
    public int[] Order { get; }

    public Node Root { get; }

    private Node Dissect(int first, int end, int depth)
    {
        Span<int> rows = Order.AsSpan(first..end);
        if (rows.Length <= Thresholds.DissectionLeaf || Thresholds.DeepestDissection.IsExceededBy(depth))
        {
            return new Node(first, end, Children: []);
        }

        (int side, int separatorEnd) = Split(rows);
        if (side == 0)
        {
            return new Node(first, end, Children: []);
        }

        // The order becomes: one side, the other side, the separator.
        int separator = separatorEnd - side;
        queue.AsSpan(0, side).CopyTo(rows);
        queue.AsSpan(separatorEnd..rows.Length).CopyTo(rows[side..]);
        queue.AsSpan(side, separator).CopyTo(rows[(rows.Length - separator)..]);
        Node one = Dissect(first, first + side, depth + 1);
        Node other = Dissect(first + side, end - separator, depth + 1);
        return new Node(end - separator, end, [one, other]);
    }

    /// <summary>Lists a piece in the queue as one side, a separator and the other side.</summary>
    /// <returns>Where the separator starts and ends. It starts at 0 if the piece cannot be split.</returns>
    private (int Start, int End) Split(Span<int> rows)
    {
        MarkUnseen(rows);
        int reached = Search(rows[0], queued: 0);
        if (reached < rows.Length)
        {
            int side = SplitComponents(rows, reached);
            return (side, side);
        }

        // From the last row reached, the layers are many and thin.
        MarkUnseen(rows);
        Search(queue[reached - 1], queued: 0);
        return ThinnestLayer(rows.Length);
    }

    /// <summary>
    /// A piece that falls apart needs no separator. One side gets whole components, until it has half.
    /// </summary>
    /// <returns>The size of that side.</returns>
    private int SplitComponents(Span<int> rows, int queued)
    {
        int next = 0;
        while (2 * queued < rows.Length)
        {
            while (mark[rows[next]] != unseen)
            {
                next++;
            }

            int before = queued;
            queued = Search(rows[next], queued);
            if (queued == rows.Length)
            {
                // The component that completes the piece is the other side.
                return before;
            }
        }

        int side = queued;
        foreach (int row in rows)
        {
            if (mark[row] == unseen)
            {
                queue[queued++] = row;
            }
        }

        return side;
    }

    [MethodImpl(Kernel.Hot)]
    private void MarkUnseen(Span<int> rows)
    {
        unseen = seen + 1;
        seen = unseen + 1;
        foreach (int row in rows)
        {
            mark[row] = unseen;
        }
    }

    /// <summary>Appends the root's component to the queue, in breadth-first order.</summary>
    /// <returns>The new length of the queue.</returns>
    [MethodImpl(Kernel.Hot)]
    private int Search(int root, int queued)
    {
        int head = queued;
        queue[queued++] = root;
        mark[root] = seen;
        distance[root] = 0;
        for (; head < queued; head++)
        {
            cancellation.ThrowIfCancellationRequested();
            int row = queue[head];
            foreach (CsrMatrix graph in graphs)
            {
                for (int t = graph.Start[row]; t < graph.Start[row + 1]; t++)
                {
                    int neighbour = graph.Columns.At(t);
                    if (mark.At(neighbour) == unseen)
                    {
                        queue[queued++] = neighbour;
                        mark.At(neighbour) = seen;
                        distance.At(neighbour) = distance[row] + 1;
                    }
                }
            }
        }

        return queued;
    }

    /// <summary>The layer that is smallest against the lesser of the two sides that it leaves.</summary>
    private (int Start, int End) ThinnestLayer(int count)
    {
        (int Start, int End) best = (0, 0);
        double bestScore = double.PositiveInfinity;
        int start = 0;
        while (start < count)
        {
            int end = start + 1;
            while (end < count && distance[queue[end]] == distance[queue[start]])
            {
                end++;
            }

            double score = (end - start) / (double)Math.Min(start, count - end);
            if (score < bestScore)
            {
                best = (start, end);
                bestScore = score;
            }

            start = end;
        }

        return best;
    }

    /// <summary>The places in <see cref="Order"/> that are eliminated together, after their children's.</summary>
    internal sealed record Node(int First, int End, Node[] Children);
}
