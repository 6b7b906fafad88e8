using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// The corners around a point that have a weight. Equals <see cref="Grid.Corners"/>, but is reused from point to point,
/// since a trajectory tries every control at every step.
/// </summary>
internal sealed class Cell(Grid grid)
{
    private readonly Box box = new(grid);
    private readonly Axis[] axes = [.. grid.Axes];
    private readonly double[] steps = [.. grid.Axes.Select(axis => axis.Step)];
    private readonly int[] nodes = new int[1 << grid.Dimension];
    private readonly double[] weights = new double[1 << grid.Dimension];
    private int count;

    public ReadOnlySpan<int> Nodes => nodes.AsSpan(0, count);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, count);

    /// <returns>False, with no corners, if the point is outside the box.</returns>
    public bool MoveTo(ReadOnlySpan<double> point)
    {
        count = 0;
        if (!box.Contains(point))
        {
            return false;
        }

        count = 1;
        nodes[0] = 0;
        weights[0] = 1;
        for (int k = 0; k < axes.Length; k++)
        {
            double position = Position(k, point[k]);
            int index = (int)position;
            double share = position - index;
            int below = index == axes[k].Nodes ? 0 : index;
            int above = below + 1 == axes[k].Nodes ? 0 : below + 1;
            for (int c = count - 1; c >= 0; c--)
            {
                if (share > 0)
                {
                    nodes[count] = nodes[c] + (above * grid.Strides[k]);
                    weights[count] = weights[c] * share;
                    count++;
                }

                nodes[c] += below * grid.Strides[k];
                weights[c] *= 1 - share;
            }
        }

        return true;
    }

    public double Interpolate(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int c = 0; c < count; c++)
        {
            sum += weights[c] * values[nodes[c]];
        }

        return sum;
    }

    /// <summary>How many corners are marked; none if there are no marks.</summary>
    public int CountOf(bool[]? marks)
    {
        if (marks is null)
        {
            return 0;
        }

        int marked = 0;
        foreach (int node in Nodes)
        {
            if (marks[node])
            {
                marked++;
            }
        }

        return marked;
    }

    /// <summary>A coordinate in cells from the start of its axis.</summary>
    private double Position(int k, double coordinate)
    {
        Axis axis = axes[k];
        double position = (coordinate - axis.From) / steps[k];
        if (axis.Periodic)
        {
            position -= axis.Nodes * Math.Floor(position / axis.Nodes);
        }

        double nearest = Math.Round(position);
        if (Math.Abs(position - nearest) < Box.Snap)
        {
            position = nearest;
        }

        return Math.Clamp(position, 0, axis.Cells);
    }
}
