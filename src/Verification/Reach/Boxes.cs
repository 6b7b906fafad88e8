using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// The grids of the ladders. A cell is about 1 wide at any number of nodes, so that a long axis does not make the
/// equations ill-conditioned, and a tight tolerance stays within reach.
/// </summary>
internal static class Boxes
{
    /// <summary>The fewest nodes that an axis may have.</summary>
    public const int LeastNodes = 3;

    /// <summary>The nodes of an axis whose length is not under test. Two are inner ones.</summary>
    public const int FewNodes = 4;

    private const double Origin = -0.3;
    private const double FirstStep = 0.9;

    /// <summary>Each axis has a step of its own, so that one cannot be taken for another.</summary>
    private const double StepIncrease = 0.06;

    public static Grid Walled(params int[] shape) => new(shape.Select((nodes, k) => AxisOf(k, nodes, periodic: false)));

    public static Grid Periodic(params int[] shape) =>
        new(shape.Select((nodes, k) => AxisOf(k, nodes, periodic: true)));

    /// <summary>So many nodes on the first axis, and one more on every second one.</summary>
    public static int[] WithAxes(int axes, int nodes) => [.. Enumerable.Range(0, axes).Select(k => nodes + (k % 2))];

    /// <summary>A line of so many nodes, and at some sizes the same as the first and as the last of two axes.</summary>
    public static List<int[]> WithAxisOf(int nodes, Rung rung)
    {
        List<int[]> shapes =
        [
            [nodes],
        ];
        if (rung.Size <= Ladder.PastEveryRemainder || rung.IsLanding)
        {
            shapes.Add([nodes, FewNodes]);
            shapes.Add([FewNodes, nodes]);
        }

        return shapes;
    }

    /// <summary>Nearly equal axes, with at least so many inner nodes in all.</summary>
    public static int[] WithInnerNodes(int nodes, int axes)
    {
        int[] shape = new int[axes];
        double left = nodes;
        for (int k = 0; k < axes; k++)
        {
            int inner = (int)Math.Ceiling(Math.Pow(left, 1.0 / (axes - k)));
            shape[k] = inner + 2;
            left /= inner;
        }

        return shape;
    }

    public static string Describe(Grid grid) => string.Join(" × ", grid.Axes.Select(axis => axis.Nodes)) + " nodes";

    /// <summary>How planted data are read at any point, such as a node of a solver's coarser grid.</summary>
    /// <param name="grid">The grid that holds the data.</param>
    /// <param name="x">The point.</param>
    /// <param name="margin">The layers of nodes at the walls that do not count.</param>
    public static int NearestNode(Grid grid, ReadOnlySpan<double> x, int margin = 0)
    {
        int node = 0;
        for (int k = 0; k < x.Length; k++)
        {
            node += NearestIndex(grid.Axes[k], x[k], margin) * grid.Strides[k];
        }

        return node;
    }

    public static int NearestIndex(Axis axis, double coordinate, int margin = 0)
    {
        int index = (int)Math.Round((coordinate - axis.From) / axis.Step);
        return Math.Clamp(index, margin, axis.Nodes - 1 - margin);
    }

    /// <summary>The next node along a periodic axis, on the side −1 or 1.</summary>
    public static int Neighbour(Grid grid, int node, int axis, int side)
    {
        int nodes = grid.Axes[axis].Nodes;
        int from = grid.Index(node, axis);
        int to = (from + side + nodes) % nodes;
        return node + ((to - from) * grid.Strides[axis]);
    }

    private static Axis AxisOf(int k, int nodes, bool periodic)
    {
        int cells = periodic ? nodes : nodes - 1;
        double step = FirstStep + (k * StepIncrease);
        return new Axis($"x{k}", Origin, Origin + (cells * step), nodes, periodic);
    }
}
