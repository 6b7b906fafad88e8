using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// A periodic grid of one or two axes, with the last running fastest. Each node has a lower and an upper side on each
/// axis. Its neighbours are tabulated, so that no stencil has to test for the wrap-around.
/// </summary>
internal sealed class Torus
{
    /// <summary>An axis is coarsened if its step is below this multiple of the smallest.</summary>
    private const double MostStepRatio = 1.5;

    private readonly int[] neighbours;

    public Torus(int[] nodes, double[] steps)
    {
        Nodes = nodes;
        Steps = steps;
        Sides = 2 * nodes.Length;
        Count = nodes[0] * Stride(axis: 0);
        neighbours = new int[Count * Sides];
        for (int node = 0; node < Count; node++)
        {
            for (int axis = 0; axis < Dimension; axis++)
            {
                int index = Index(node, axis);
                int lower = index == 0 ? nodes[axis] - 1 : index - 1;
                int upper = index == nodes[axis] - 1 ? 0 : index + 1;
                neighbours[(node * Sides) + LowerSide(axis)] = node + (Stride(axis) * (lower - index));
                neighbours[(node * Sides) + UpperSide(axis)] = node + (Stride(axis) * (upper - index));
            }
        }
    }

    /// <summary>The number of nodes on each axis.</summary>
    public int[] Nodes { get; }

    /// <summary>h on each axis.</summary>
    public double[] Steps { get; }

    /// <summary>The number of sides of a node.</summary>
    public int Sides { get; }

    /// <summary>The number of nodes in all.</summary>
    public int Count { get; }

    public int Dimension => Nodes.Length;

    [MethodImpl(Kernel.Inline)]
    public static int LowerSide(int axis) => 2 * axis;

    [MethodImpl(Kernel.Inline)]
    public static int UpperSide(int axis) => (2 * axis) + 1;

    [MethodImpl(Kernel.Inline)]
    public static int AxisOf(int side) => side / 2;

    /// <summary>The side on which the neighbour sees this node.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Opposite(int side) => side ^ 1;

    [MethodImpl(Kernel.Inline)]
    public int Neighbour(int node, int side) => neighbours.At((node * Sides) + side);

    public int Index(int node, int axis) => node / Stride(axis) % Nodes[axis];

    /// <summary>The node that lies as far from node 0 as one node does from another.</summary>
    public int Offset(int node, int from)
    {
        int offset = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            offset += Stride(axis) * Kernel.Wrapped(Index(node, axis) - Index(from, axis), Nodes[axis]);
        }

        return offset;
    }

    /// <summary>How far apart two neighbours on this axis are in the numbering.</summary>
    public int Stride(int axis) => axis + 1 < Dimension ? Nodes[axis + 1] : 1;

    /// <summary>
    /// Merges pairs of nodes along the axes whose step is about the smallest, since a sweep smooths only along those.
    /// An odd node joins the last pair.
    /// </summary>
    /// <returns>The coarser torus, and the node of it into which each node has merged.</returns>
    public (Torus Coarse, int[] Parents) Coarsen()
    {
        int[] ratios = CoarseningRatios();
        int[] coarseNodes = new int[Dimension];
        double[] coarseSteps = new double[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
        {
            coarseNodes[axis] = Nodes[axis] / ratios[axis];
            coarseSteps[axis] = Steps[axis] * ratios[axis];
        }

        var coarse = new Torus(coarseNodes, coarseSteps);
        int[] parents = new int[Count];
        for (int node = 0; node < Count; node++)
        {
            for (int axis = 0; axis < Dimension; axis++)
            {
                int coarseIndex = Math.Min(Index(node, axis) / ratios[axis], coarseNodes[axis] - 1);
                parents[node] += coarse.Stride(axis) * coarseIndex;
            }
        }

        return (coarse, parents);
    }

    /// <summary>2 for an axis that is coarsened, and 1 for one that is not.</summary>
    private int[] CoarseningRatios()
    {
        double smallestStep = double.PositiveInfinity;
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (Nodes[axis] > 1)
            {
                smallestStep = Math.Min(smallestStep, Steps[axis]);
            }
        }

        int[] ratios = new int[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
        {
            bool isCoarsened = Nodes[axis] > 1 && Steps[axis] < MostStepRatio * smallestStep;
            ratios[axis] = isCoarsened ? 2 : 1;
        }

        return ratios;
    }
}
