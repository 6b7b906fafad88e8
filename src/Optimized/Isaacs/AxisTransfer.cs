using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// How one axis passes between a fine grid and the next coarser: linear interpolation up, and its weighted transpose
/// down. An axis with a value at both ends keeps every other node. Any other keeps both its ends and about half its
/// nodes, evenly spaced, and at last shrinks to one node, which holds the constant that no smoother finds.
/// </summary>
internal sealed class AxisTransfer
{
    /// <summary>An axis with no more nodes cannot be halved.</summary>
    private const int FewestNodes = 3;

    private readonly AxisShape fine;

    public AxisTransfer(AxisShape fine, bool isCoarsened)
    {
        this.fine = fine;
        IsCoarsened = isCoarsened;
        Coarse = isCoarsened ? fine.WithNodes(CoarseNodes(fine)) : fine;
        Ratio = isCoarsened ? RatioOfSteps(fine, Coarse) : 1;
        Below = new int[fine.Nodes];
        Above = new int[fine.Nodes];
        Share = new float[fine.Nodes];
        for (int i = 0; i < fine.Nodes; i++)
        {
            Place(i);
        }

        Source = new int[Coarse.Nodes];
        for (int c = 0; c < Coarse.Nodes; c++)
        {
            Source[c] = Ratio == 0 ? fine.Nodes / 2 : Math.Min((int)Math.Round(c / Ratio), fine.Nodes - 1);
        }

        WeighParts();
    }

    public bool IsCoarsened { get; }

    public AxisShape Coarse { get; }

    /// <summary>The fine step over the coarse one: 1, about ½, or 0 if a single node is left.</summary>
    public double Ratio { get; }

    /// <summary>Whether the coarse nodes are the fine ones of even index, between two boundary nodes.</summary>
    public bool KeepsEveryOther => IsCoarsened && fine.IsEnclosed;

    /// <summary>For each coarse index, the nearest fine one.</summary>
    public int[] Source { get; }

    /// <summary>
    /// Each fine index lies its <see cref="Share"/> of the way from this coarse one to <see cref="Above"/>.
    /// </summary>
    public int[] Below { get; }

    public int[] Above { get; }

    public float[] Share { get; }

    /// <summary>Coarse index c averages the <see cref="Parts"/> from this entry c up to the next.</summary>
    public int[] FirstPart { get; private set; } = [];

    /// <summary>Inner fine indices, with their weights.</summary>
    public (int Index, float Weight)[] Parts { get; private set; } = [];

    public static bool CanCoarsen(AxisShape shape) =>
        shape.HasNeighbours && (shape.Nodes > FewestNodes || !shape.HasBoundary);

    private static int CoarseNodes(AxisShape shape)
    {
        if (shape.Nodes <= FewestNodes)
        {
            return 1;
        }

        return shape.Wraps ? Math.Max(FewestNodes, (shape.Nodes + 1) / 2) : (shape.Nodes / 2) + 1;
    }

    private static double RatioOfSteps(AxisShape fine, AxisShape coarse)
    {
        if (coarse.Nodes == 1)
        {
            return 0;
        }

        return fine.IsEnclosed ? 0.5 : (double)coarse.Cells / fine.Cells;
    }

    private void Place(int i)
    {
        // A position that is whole but for rounding must not reach past the last coarse node.
        double position = i * Ratio;
        int nearest = (int)Math.Round(position);
        bool isOnNode = Math.Abs(position - nearest) < StochasticGames.Grids.Axis.OnNode;
        Below[i] = isOnNode ? nearest : (int)position;
        Above[i] = isOnNode ? nearest : (Below[i] + 1) % Coarse.Nodes;
        Share[i] = isOnNode ? 0 : (float)(position - Below[i]);
    }

    /// <summary>
    /// A reflecting end's node stands for half a cell. The boundary's residuals are 0, and are left out.
    /// </summary>
    private void WeighParts()
    {
        double[] totals = new double[Coarse.Nodes];
        FirstPart = new int[Coarse.Nodes + 1];
        EachPart(
            (c, i, mass) =>
            {
                totals[c] += mass;
                FirstPart[c + 1] += Kernel.Indicator(IsInner(i));
            }
        );
        for (int c = 0; c < Coarse.Nodes; c++)
        {
            FirstPart[c + 1] += FirstPart[c];
        }

        Parts = new (int, float)[FirstPart[^1]];
        int[] next = [.. FirstPart];
        EachPart(
            (c, i, mass) =>
            {
                if (IsInner(i))
                {
                    Parts[next[c]++] = (i, (float)(mass / totals[c]));
                }
            }
        );
    }

    private bool IsInner(int i) => i >= fine.First && i < fine.End;

    private void EachPart(Action<int, int, double> take)
    {
        for (int i = 0; i < fine.Nodes; i++)
        {
            bool isHalfCell = IsInner(i) && !fine.Wraps && (i == 0 || i == fine.Nodes - 1);
            double mass = isHalfCell ? 0.5 : 1;
            take(Below[i], i, mass * (1 - Share[i]));
            if (Share[i] > 0)
            {
                take(Above[i], i, mass * Share[i]);
            }
        }
    }
}
