using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Moves between the nodes of a grid, round periodic axes too.</summary>
internal static class Lattice
{
    /// <summary>Stands for a node beyond the box.</summary>
    public const int None = -1;

    /// <summary>Writes a node's coordinates.</summary>
    public static void Locate(this Grid grid, int node, Span<double> x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            x[k] = grid.Axes[k][grid.Index(node, k)];
        }
    }

    /// <summary>The node so many cells further along an axis, or <see cref="None"/>.</summary>
    public static int Shifted(this Grid grid, int node, int axis, int cells)
    {
        int nodes = grid.Axes[axis].Nodes;
        int own = grid.Index(node, axis);
        int other = own + cells;
        if (grid.Axes[axis].Periodic)
        {
            other = ((other % nodes) + nodes) % nodes;
        }

        if (other < 0 || other >= nodes)
        {
            return None;
        }

        return node + ((other - own) * grid.Strides[axis]);
    }

    /// <summary>The cells from one node to another along an axis, by the shorter way if there are two.</summary>
    public static int CellsBetween(this Grid grid, int from, int to, int axis)
    {
        int nodes = grid.Axes[axis].Nodes;
        int cells = grid.Index(to, axis) - grid.Index(from, axis);
        bool isShorterRound = grid.Axes[axis].Periodic && 2 * Math.Abs(cells) > nodes;
        return isShorterRound ? cells - (Math.Sign(cells) * nodes) : cells;
    }

    /// <summary>The node nearest to a point, which may lie outside the box.</summary>
    public static int Nearest(this Grid grid, ReadOnlySpan<double> point)
    {
        int node = 0;
        for (int k = 0; k < point.Length; k++)
        {
            Axis axis = grid.Axes[k];
            double index = axis.IsDiscrete
                ? axis.NearestValue(point[k])
                : Math.Round((point[k] - axis.From) / axis.Step);
            if (axis.Periodic)
            {
                index -= axis.Nodes * Math.Floor(index / axis.Nodes);
            }

            node += (int)Math.Clamp(index, 0, axis.Nodes - 1) * grid.Strides[k];
        }

        return node;
    }

    /// <summary>Lists the nodes that are at most so many cells from a node along every axis, itself first.</summary>
    public static void ListAround(this Grid grid, int node, int radius, List<int> around)
    {
        around.Clear();
        around.Add(node);
        for (int k = 0; k < grid.Dimension; k++)
        {
            int listed = around.Count;
            int reach = Math.Min(radius, grid.Axes[k].Periodic ? grid.Axes[k].Nodes / 2 : grid.Axes[k].Nodes);
            for (int cells = -reach; cells <= reach; cells++)
            {
                int other = grid.Shifted(node, k, cells);
                if (other == None || other == node)
                {
                    continue;
                }

                for (int i = 0; i < listed; i++)
                {
                    around.Add(around[i] + other - node);
                }
            }
        }
    }

    /// <summary>Marks every node that is at most so many cells from a marked one along every axis.</summary>
    public static bool[] Widened(this Grid grid, bool[] marks, int radius, CancellationToken cancellation)
    {
        for (int k = 0; k < grid.Dimension; k++)
        {
            bool[] wider = new bool[marks.Length];
            int reach = Math.Min(radius, grid.Axes[k].Nodes);
            foreach (int node in Marked(marks))
            {
                cancellation.ThrowIfCancellationRequested();
                for (int cells = -reach; cells <= reach; cells++)
                {
                    int other = grid.Shifted(node, k, cells);
                    if (other != None)
                    {
                        wider[other] = true;
                    }
                }
            }

            marks = wider;
        }

        return marks;
    }

    /// <summary>The marked nodes, in order.</summary>
    public static IEnumerable<int> Marked(bool[] marks)
    {
        for (int node = Array.IndexOf(marks, true); node >= 0; node = Array.IndexOf(marks, true, node + 1))
        {
            yield return node;
        }
    }
}
