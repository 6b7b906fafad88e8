using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The corners around a point that have a weight in I. Equals Reference's <c>Interpolation.Weights</c>, in buffers that
/// are reused from point to point.
/// </summary>
internal sealed class Cell(Grid grid)
{
    private readonly Box box = new(grid);
    private readonly Axis[] axes = [.. grid.Axes];
    private readonly double[] widths = [.. grid.Axes.Select(axis => axis.Step)];
    private readonly int[] nodes = new int[1 << grid.Dimension];
    private readonly double[] weights = new double[1 << grid.Dimension];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Nodes => nodes.AsSpan(0, Count);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    /// <returns>False, with no corners, if the point is outside the box.</returns>
    public bool MoveTo(ReadOnlySpan<double> point)
    {
        if (!box.Contains(point))
        {
            Count = 0;
            return false;
        }

        Count = 1;
        nodes[0] = 0;
        weights[0] = 1;
        for (int k = 0; k < axes.Length; k++)
        {
            Extend(k, Position(k, point[k]));
        }

        return true;
    }

    public int CountMarked(bool[] marks)
    {
        int marked = 0;
        for (int c = 0; c < Count; c++)
        {
            marked += Kernel.Indicator(marks[nodes[c]]);
        }

        return marked;
    }

    /// <summary>In cells from the start of the axis. A point that rounding has put beside a node is on it.</summary>
    [MethodImpl(Kernel.Inline)]
    private double Position(int k, double coordinate)
    {
        double cells = (coordinate - axes[k].From) / widths[k];
        double turns = axes[k].Periodic ? Math.Floor(cells / axes[k].Nodes) : 0;
        return Math.Clamp(FootTable.Snapped(cells - (turns * axes[k].Nodes)), 0, axes[k].Cells);
    }

    /// <summary>Takes in one more axis. Between two of its nodes, each corner so far becomes two.</summary>
    [MethodImpl(Kernel.Inline)]
    private void Extend(int k, double position)
    {
        int lower = (int)position;
        double share = position - lower;
        int known = Count;
        if (share > 0)
        {
            int upperOffset = Offset(k, lower + 1);
            for (int c = 0; c < known; c++)
            {
                int mirrored = known - 1 - c;
                nodes[known + c] = nodes[mirrored] + upperOffset;
                weights[known + c] = weights[mirrored] * share;
            }

            Count = 2 * known;
        }

        int lowerOffset = Offset(k, lower);
        for (int c = 0; c < known; c++)
        {
            nodes[c] += lowerOffset;
            weights[c] *= 1 - share;
        }
    }

    /// <summary>On a periodic axis, the node after the last is the first.</summary>
    [MethodImpl(Kernel.Inline)]
    private int Offset(int k, int index) => index == axes[k].Nodes ? 0 : index * grid.Strides[k];
}
