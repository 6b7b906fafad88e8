namespace StochasticGames.Optimized.Grids;

/// <summary>The inner nodes of a box, as runs along the last axis, which are contiguous in memory.</summary>
internal sealed class InnerLines
{
    public InnerLines(int[] nodes)
    {
        Nodes = nodes;
        Strides = [.. nodes.Select((_, k) => nodes.Skip(k + 1).Aggregate(1, (product, n) => product * n))];
        int[] origins = [0];
        for (int k = 0; k < nodes.Length - 1; k++)
        {
            (int stride, int inner) = (Strides[k], nodes[k] - 2);
            origins = [.. origins.SelectMany(origin => Enumerable.Range(1, inner).Select(i => origin + (i * stride)))];
        }

        (Origins, NodeCount, Length) = (origins, Strides[0] * nodes[0], nodes[^1]);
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
}
