using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Grids;

/// <summary>Which nodes of an axis are inner ones, and which are their neighbours.</summary>
/// <param name="Nodes">The boundary's are included.</param>
/// <param name="First">The first inner index: 1 if the value is given at the lower end, and otherwise 0.</param>
/// <param name="End">One more than the last inner index.</param>
/// <param name="Wraps">Whether the axis is periodic.</param>
/// <param name="HasNeighbours">False for a discrete axis, and for one that multigrid has shrunk to a node.</param>
internal readonly record struct AxisShape(int Nodes, int First, int End, bool Wraps = false, bool HasNeighbours = true)
{
    public bool IsEnclosed => First == 1 && End == Nodes - 1;

    public bool HasBoundary => First == 1 || End == Nodes - 1;

    public int Cells => Wraps ? Nodes : Nodes - 1;

    public static AxisShape Of(Axis axis) =>
        new(axis.Nodes, axis.FirstInner, axis.LastInner + 1, axis.Periodic, HasNeighbours: !axis.IsDiscrete);

    /// <summary>The same ends, with another number of nodes between them.</summary>
    public AxisShape WithNodes(int nodes) =>
        this with
        {
            Nodes = nodes,
            End = nodes - (Nodes - End),
            HasNeighbours = HasNeighbours && nodes > 1,
        };

    /// <summary>
    /// Equals <see cref="Grid.Neighbour"/>, as the change of the index on the side 1 or −1. It is 0 if there is none.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public int ToNeighbour(int index, int side)
    {
        if (!HasNeighbours)
        {
            return 0;
        }

        if ((uint)(index + side) < (uint)Nodes)
        {
            return side;
        }

        return Wraps ? -side * (Nodes - 1) : -side;
    }
}
