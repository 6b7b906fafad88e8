using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Grids;

/// <summary>
/// The inner nodes of a box, which are those whose value is not given, as runs along the last axis. These are
/// contiguous in memory.
/// </summary>
internal sealed class InnerLines
{
    public InnerLines(AxisShape[] shapes)
    {
        int lastAxis = shapes.Length - 1;
        Shapes = shapes;
        Nodes = Array.ConvertAll(shapes, shape => shape.Nodes);
        Length = Nodes[lastAxis];
        First = shapes[lastAxis].First;
        End = shapes[lastAxis].End;
        IsEnclosed = Array.TrueForAll(shapes, shape => shape.IsEnclosed);
        Strides = new int[shapes.Length];
        NodeCount = 1;
        for (int k = lastAxis; k >= 0; k--)
        {
            Strides[k] = NodeCount;
            NodeCount *= Nodes[k];
        }

        Origins = [0];
        for (int k = 0; k < lastAxis; k++)
        {
            Origins = AlongInnerNodes(Origins, k);
        }
    }

    public AxisShape[] Shapes { get; }

    /// <summary>The nodes per axis, boundary included.</summary>
    public int[] Nodes { get; }

    public int[] Strides { get; }

    /// <summary>Each line's node of index 0; its inner ones have the indices from <see cref="First"/>.</summary>
    public int[] Origins { get; }

    public int Length { get; }

    public int First { get; }

    /// <summary>One more than the last inner index of a line.</summary>
    public int End { get; }

    /// <summary>Whether the value is given at every end, so that each neighbour is a stride away.</summary>
    public bool IsEnclosed { get; }

    public int NodeCount { get; }

    public int Count => Origins.Length;

    public int InnerCount => Count * (End - First);

    public int Index(int node, int axis) => node / Strides[axis] % Nodes[axis];

    /// <summary>What is added to a node of this index to reach its neighbour on the side 1 or −1.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Offset(int axis, int index, int side) => Shapes[axis].ToNeighbour(index, side) * Strides[axis];

    /// <summary>The offsets along each axis for the nodes of a line, other than its two ends.</summary>
    [MethodImpl(Kernel.Inline)]
    public void OffsetsOfLine(int origin, Span<int> below, Span<int> above)
    {
        int lastAxis = Strides.Length - 1;
        for (int k = 0; k < lastAxis; k++)
        {
            int index = IsEnclosed ? 1 : Index(origin, k);
            below[k] = Offset(k, index, -1);
            above[k] = Offset(k, index, 1);
        }

        below[lastAxis] = -1;
        above[lastAxis] = 1;
    }

    /// <summary>Sets the offsets along the line for the node of this index, which may be an end.</summary>
    [MethodImpl(Kernel.Inline)]
    public void OffsetsAlongLine(int index, Span<int> below, Span<int> above)
    {
        AxisShape shape = Shapes[^1];
        below[^1] = shape.ToNeighbour(index, -1);
        above[^1] = shape.ToNeighbour(index, 1);
    }

    /// <summary>Each origin, moved to each inner index of an axis.</summary>
    private int[] AlongInnerNodes(int[] origins, int axis)
    {
        List<int> moved = [];
        foreach (int origin in origins)
        {
            for (int i = Shapes[axis].First; i < Shapes[axis].End; i++)
            {
                moved.Add(origin + (i * Strides[axis]));
            }
        }

        return [.. moved];
    }
}
