using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>The box of a grid. Unlike <see cref="Grid"/>, it answers without allocating.</summary>
internal sealed class Box(Grid grid)
{
    /// <summary>In cells: a point this near to a line of nodes is on it, and was put beside it by rounding.</summary>
    public const double Snap = 1e-9;

    private readonly Axis[] axes = [.. grid.Axes];
    private readonly double[] margins = [.. grid.Axes.Select(axis => Snap * axis.Step)];

    /// <summary>Whether a point is in the box, up to rounding. A periodic axis has no outside.</summary>
    public bool Contains(ReadOnlySpan<double> point)
    {
        for (int k = 0; k < axes.Length; k++)
        {
            Axis axis = axes[k];
            if (!axis.Periodic && (point[k] < axis.From - margins[k] || point[k] > axis.To + margins[k]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Brings periodic coordinates between their axes' ends, and any other to the nearest in the box.
    /// </summary>
    public void Confine(ReadOnlySpan<double> point, Span<double> confined)
    {
        for (int k = 0; k < axes.Length; k++)
        {
            Axis axis = axes[k];
            if (axis.Periodic)
            {
                double period = axis.To - axis.From;
                confined[k] = point[k] - (period * Math.Floor((point[k] - axis.From) / period));
            }
            else
            {
                confined[k] = Math.Clamp(point[k], axis.From, axis.To);
            }
        }
    }
}
