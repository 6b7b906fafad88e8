using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// An obstacle as a grid sees it: the nodes that it covers, and the edges between other nodes that it cuts. Whatever
/// parts two nodes, however thin, must cover or cut every path of edges between them.
/// </summary>
internal sealed class Obstacle
{
    /// <summary>Over all edges: about twenty milliseconds' worth.</summary>
    private const int EdgeSamples = 1 << 21;

    /// <summary>The limits of that, on a large grid and on a small one.</summary>
    private const int LeastSamplesPerCell = 8;

    private const int MostSamplesPerCell = 128;

    /// <summary>This many nodes of a line are ruled out at once, where the shape can do that.</summary>
    private const int Stretch = 16;

    private readonly Grid grid;

    /// <summary>Bit k says that the edge to the next node along axis k is cut.</summary>
    private readonly byte[] cuts;

    public Obstacle(Region region, Grid grid, CancellationToken cancellation)
    {
        this.grid = grid;
        Shape = Shape.Of(region, grid);
        SamplesPerCell = Math.Clamp(EdgeSamples / grid.Count / grid.Dimension, LeastSamplesPerCell, MostSamplesPerCell);
        Covered = new bool[grid.Count];
        Touched = new bool[grid.Count];
        cuts = new byte[grid.Count];

        List<int> nearby = NodesNearby(cancellation);
        double[] x = new double[grid.Dimension];
        foreach (int node in nearby)
        {
            cancellation.ThrowIfCancellationRequested();
            grid.Locate(node, x);
            Covered[node] = region(x);
            Touched[node] = Covered[node];
        }

        foreach (int node in nearby.Where(node => !Covered[node]))
        {
            cancellation.ThrowIfCancellationRequested();
            grid.Locate(node, x);
            FindCuts(node, x);
        }
    }

    public Shape Shape { get; }

    /// <summary>How finely an edge is searched, if the shape can only be sampled.</summary>
    public int SamplesPerCell { get; }

    /// <summary>The nodes in the obstacle.</summary>
    public bool[] Covered { get; }

    /// <summary>Those, and the ends of the edges that are cut.</summary>
    public bool[] Touched { get; }

    /// <summary>Whether free edges lead from one node to another without a detour.</summary>
    public bool Links(int from, int to)
    {
        if (Covered[from])
        {
            return false;
        }

        if (from == to)
        {
            return true;
        }

        for (int k = 0; k < grid.Dimension; k++)
        {
            int direction = Math.Sign(grid.CellsBetween(from, to, k));
            if (direction == 0)
            {
                continue;
            }

            int next = grid.Shifted(from, k, direction);
            int lowerEnd = direction > 0 ? from : next;
            if (!IsCut(lowerEnd, k) && Links(next, to))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a node that is free itself lies behind the obstacle.</summary>
    public bool Hides(int from, int node) => !Covered[node] && !Links(from, node);

    /// <summary>Whether a straight step meets the obstacle, its end included.</summary>
    public bool Blocks(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int samplesPerCell) =>
        Shape.Contains(to) || Shape.Between(from, to, samplesPerCell) is not null;

    /// <summary>Whether the straight line from a point to a corner of its cell is free.</summary>
    public bool IsInSight(ReadOnlySpan<double> point, int corner)
    {
        Span<double> x = stackalloc double[point.Length];
        grid.Locate(corner, x);
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            if (axis.Periodic)
            {
                // Of the corner's copies, one period apart, the nearest counts.
                double period = axis.To - axis.From;
                x[k] += period * Math.Round((point[k] - x[k]) / period);
            }
        }

        return !Covered[corner] && Shape.Between(point, x, SamplesPerCell) is null;
    }

    private bool IsCut(int node, int axis) => (cuts[node] & (1 << axis)) != 0;

    /// <summary>The nodes that the shape cannot rule out, together with their edges to the next ones.</summary>
    private List<int> NodesNearby(CancellationToken cancellation)
    {
        List<int> nearby = [];
        double[] low = new double[grid.Dimension];
        double[] high = new double[grid.Dimension];
        int length = grid.Axes[^1].Nodes;
        int first = 0;
        while (first < grid.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Stretch, length - (first % length));
            grid.Locate(first, low);
            for (int k = 0; k < high.Length; k++)
            {
                Axis axis = grid.Axes[k];
                high[k] = axis[Math.Min(axis.Cells, grid.Index(first + count - 1, k) + 1)];
            }

            if (Shape.MayMeet(low, high))
            {
                nearby.AddRange(Enumerable.Range(first, count));
            }

            first += count;
        }

        return nearby;
    }

    private void FindCuts(int node, double[] x)
    {
        Span<double> end = stackalloc double[x.Length];
        for (int k = 0; k < x.Length; k++)
        {
            int next = grid.Shifted(node, k, 1);
            if (next == Lattice.None || Covered[next])
            {
                continue;
            }

            x.CopyTo(end);
            end[k] = grid.Axes[k][grid.Index(node, k) + 1];
            if (Shape.Between(x, end, SamplesPerCell) is not null)
            {
                cuts[node] |= (byte)(1 << k);
                Touched[node] = true;
                Touched[next] = true;
            }
        }
    }
}
