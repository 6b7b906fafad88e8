namespace StochasticGames.Optimized.Grids;

/// <summary>The inner nodes of a box, as runs along the last axis, which are contiguous in memory.</summary>
internal sealed class InnerLines
{
    public InnerLines(int[] nodes)
    {
        int lastAxis = nodes.Length - 1;
        Nodes = nodes;
        Length = nodes[lastAxis];
        Strides = new int[nodes.Length];
        NodeCount = 1;
        for (int k = lastAxis; k >= 0; k--)
        {
            Strides[k] = NodeCount;
            NodeCount *= nodes[k];
        }

        Origins = [0];
        for (int k = 0; k < lastAxis; k++)
        {
            Origins = AlongInnerNodes(Origins, k);
        }
    }

    /// <summary>The nodes per axis, boundary included.</summary>
    public int[] Nodes { get; }

    public int[] Strides { get; }

    /// <summary>Each line's boundary node; its inner nodes are the next <see cref="Length"/> − 2.</summary>
    public int[] Origins { get; }

    public int Length { get; }

    public int NodeCount { get; }

    public int Count => Origins.Length;

    public int InnerCount => Count * (Length - 2);

    public int Index(int node, int axis) => node / Strides[axis] % Nodes[axis];

    /// <summary>Each origin, moved to each inner index of an axis.</summary>
    private int[] AlongInnerNodes(int[] origins, int axis)
    {
        List<int> moved = [];
        foreach (int origin in origins)
        {
            for (int i = 1; i < Nodes[axis] - 1; i++)
            {
                moved.Add(origin + (i * Strides[axis]));
            }
        }

        return [.. moved];
    }
}
