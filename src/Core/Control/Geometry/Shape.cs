using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// A target or an obstacle, as it is between the nodes. Each point that a search returns is truly in the region.
/// </summary>
internal abstract class Shape(Region region, Grid grid)
{
    private readonly Box box = new(grid);

    protected Grid Grid => grid;

    public static Shape Of(Region region, Grid grid) =>
        region.Target is IEnclosure enclosure
            ? new EnclosedShape(region, enclosure, grid)
            : new SampledShape(region, grid);

    /// <summary>Periodic coordinates may be out of range. A formula need only be defined at the nodes.</summary>
    public bool Contains(ReadOnlySpan<double> point)
    {
        if (!box.Contains(point))
        {
            return false;
        }

        Span<double> x = stackalloc double[point.Length];
        box.Confine(point, x);
        try
        {
            return region(x);
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    /// <summary>False only if the box with these opposite corners is free of the region.</summary>
    public abstract bool MayMeet(ReadOnlySpan<double> from, ReadOnlySpan<double> to);

    /// <summary>A point of the region strictly between two points, or null.</summary>
    /// <param name="from">One end.</param>
    /// <param name="to">The other.</param>
    /// <param name="samplesPerCell">How finely to look, if the region can only be sampled.</param>
    public abstract double[]? Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int samplesPerCell);

    /// <summary>
    /// Points of the region, spread over all its pieces, but for those next to a node that already stands for it.
    /// </summary>
    public abstract List<double[]> PointsAwayFrom(Func<int, bool> standsForIt, CancellationToken cancellation);

    /// <summary>
    /// Where a segment meets the region on a grid line, or null. That finds a region as thin as a line of nodes, or as
    /// one node.
    /// </summary>
    public double[]? OnGridLine(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        Span<double> point = stackalloc double[from.Length];
        for (int k = 0; k < from.Length; k++)
        {
            Axis axis = grid.Axes[k];
            double start = (from[k] - axis.From) / axis.Step;
            double end = (to[k] - axis.From) / axis.Step;
            bool runsAlongLines = Math.Abs(end - start) <= Box.Snap;
            if (runsAlongLines)
            {
                continue;
            }

            double first = Math.Ceiling(Math.Min(start, end) - Box.Snap);
            double last = Math.Min(Math.Max(start, end) + Box.Snap, first + axis.Nodes);
            for (double line = first; line <= last; line++)
            {
                Blend(from, to, (line - start) / (end - start), point);
                SnapToLines(point);
                bool isAtStart = Math.Abs(line - start) <= Box.Snap;
                if (!isAtStart && Contains(point))
                {
                    return [.. point];
                }
            }
        }

        return null;
    }

    /// <summary>Writes the point that lies a share of the way along a segment.</summary>
    public static void Blend(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double share, Span<double> point)
    {
        for (int k = 0; k < point.Length; k++)
        {
            point[k] = from[k] + (share * (to[k] - from[k]));
        }
    }

    /// <summary>The most cells that a segment spans along any axis.</summary>
    public double Cells(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double cells = 0;
        for (int k = 0; k < from.Length; k++)
        {
            cells = Math.Max(cells, Math.Abs(to[k] - from[k]) / grid.Axes[k].Step);
        }

        return cells;
    }

    private void SnapToLines(Span<double> point)
    {
        for (int k = 0; k < point.Length; k++)
        {
            Axis axis = grid.Axes[k];
            double position = (point[k] - axis.From) / axis.Step;
            double line = Math.Round(position);
            if (Math.Abs(position - line) < Box.Snap && line >= 0 && line <= axis.Cells)
            {
                point[k] = axis[(int)line];
            }
        }
    }
}
