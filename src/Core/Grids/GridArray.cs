using System.Collections.Immutable;

namespace StochasticGames.Grids;

/// <summary>
/// A function of the state that is given by an array, such as a map of speeds. The array has an index for each axis,
/// and its nodes span the box as a grid's do: they include both ends, or on a periodic axis only the first. Between
/// them it is multilinear. <see cref="At"/> serves as a <see cref="Field"/>, on any grid of the same box.
/// </summary>
public sealed class GridArray
{
    /// <summary>Fewer cannot span an axis.</summary>
    private const int LeastEntries = 2;

    /// <summary>Above what the three operations of <see cref="Blend"/> lose, relative to its ends.</summary>
    private const double BlendRounding = 1e-15;

    private readonly Axis[] axes;
    private readonly int[] strides;
    private readonly double[] values;

    /// <summary>Makes the function from a copy of the numbers.</summary>
    /// <param name="box">Any grid of the box. Its numbers of nodes do not matter.</param>
    /// <param name="shape">
    /// The array's length along each axis: at least 2, or one for each value of a discrete axis.
    /// </param>
    /// <param name="values">The entries, with the last index running fastest.</param>
    /// <exception cref="InvalidInputException">The shape does not fit, or an entry is not finite.</exception>
    public GridArray(Grid box, IReadOnlyList<int> shape, ReadOnlySpan<double> values)
        : this("values", box, shape, values.ToArray()) { }

    /// <summary>Keeps the numbers without a copy, and names them by a key in any refusal.</summary>
    internal GridArray(string key, Grid box, IReadOnlyList<int> shape, double[] values)
    {
        ArgumentNullException.ThrowIfNull(box);
        ArgumentNullException.ThrowIfNull(shape);
        if (FindShapeFault(box, shape, values.Length) is { } fault)
        {
            throw new InvalidInputException($"'{key}' has the shape ({string.Join(", ", shape)}), but {fault}");
        }

        this.values = values;
        Shape = [.. shape];
        axes = [.. box.Axes.Select((axis, k) => axis with { Nodes = shape[k] })];
        strides = new int[axes.Length];
        int stride = 1;
        for (int k = axes.Length - 1; k >= 0; k--)
        {
            strides[k] = stride;
            stride *= shape[k];
        }

        RequireFinite(key, box);
    }

    /// <summary>The array's length along each axis.</summary>
    public ImmutableArray<int> Shape { get; }

    /// <summary>The interpolant. It is exact at the array's nodes, and between equal entries.</summary>
    /// <param name="point">
    /// A coordinate for each axis. A periodic one may be any number of turns away. Any other that is outside the box
    /// counts as the nearer end.
    /// </param>
    /// <returns>The average of the entries at the corners of the point's cell, weighted by nearness.</returns>
    /// <exception cref="ArgumentOutOfRangeException">There are too few or too many coordinates.</exception>
    public double At(params ReadOnlySpan<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, axes.Length, nameof(point));
        Span<double> positions = stackalloc double[axes.Length];
        for (int k = 0; k < axes.Length; k++)
        {
            positions[k] = Grid.CellsFromStart(axes[k], point[k]);
            if (double.IsNaN(positions[k]))
            {
                return double.NaN;
            }
        }

        return Interpolate(positions, axis: 0, first: 0);
    }

    /// <summary>Bounds on <see cref="At"/> between two corners. They close in as the corners do.</summary>
    internal (double Least, double Most) Over(ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        Span<double> from = stackalloc double[axes.Length];
        Span<double> to = stackalloc double[axes.Length];
        for (int k = 0; k < axes.Length; k++)
        {
            Axis axis = axes[k];
            from[k] = Grid.CellsFromStart(axis, low[k]);
            to[k] = Grid.CellsFromStart(axis, high[k]);

            // Positions alone cannot tell nearly a whole turn from nearly none.
            if (axis.Periodic && high[k] - low[k] > (axis.To - axis.From) / 2)
            {
                from[k] = 0;
                to[k] = axis.Cells;
            }
            else if (to[k] < from[k])
            {
                to[k] = Math.BitIncrement(to[k] + axis.Cells);
            }
        }

        if (from.SequenceEqual(to))
        {
            double value = Interpolate(from, axis: 0, first: 0);
            return (value, value);
        }

        return (Least(from, to, sign: 1, axis: 0, first: 0), -Least(from, to, sign: -1, axis: 0, first: 0));
    }

    private static string? FindShapeFault(Grid box, IReadOnlyList<int> shape, int count)
    {
        if (shape.Count != box.Dimension)
        {
            string names = string.Join(", ", box.Axes.Select(axis => Wording.Printable(axis.Name)));
            return $"it needs one index for each axis: {names}";
        }

        for (int k = 0; k < shape.Count; k++)
        {
            Axis axis = box.Axes[k];
            if (axis.IsDiscrete && shape[k] != axis.Nodes)
            {
                return $"it needs one entry for each of the {axis.Nodes} values of {Wording.Printable(axis.Name)}";
            }

            if (!axis.IsDiscrete && shape[k] < LeastEntries)
            {
                return $"it needs at least {LeastEntries} entries along {Wording.Printable(box.Axes[k].Name)}";
            }
        }

        double entries = shape.Aggregate(1.0, (product, length) => product * length);
        return entries == count ? null : $"it holds {Wording.Counted(count, "number")}";
    }

    /// <summary>This form is exact if the ends are equal, so a comparison with a plateau's height is too.</summary>
    private static double Blend(double before, double after, double share) => before + (share * (after - before));

    private void RequireFinite(string key, Grid box)
    {
        int entry = Array.FindIndex(values, value => !Grid.IsUsable(value));
        if (entry < 0)
        {
            return;
        }

        int[] index = [.. axes.Select((axis, k) => entry / strides[k] % axis.Nodes)];
        double[] point = [.. axes.Select((axis, k) => axis[index[k]])];
        throw new InvalidInputException(
            $"'{key}' is {Wording.Number(values[entry])} at {box.Describe(point)}, "
                + $"which is its entry [{string.Join(", ", index)}]"
        );
    }

    /// <summary>What a node of one axis adds to an entry's number. A periodic axis goes round.</summary>
    private int Offset(int axis, int node)
    {
        int nodes = axes[axis].Nodes;
        return (node < nodes ? node : node % nodes) * strides[axis];
    }

    /// <summary>Along this axis and the later ones, in the part of the array that begins at an entry.</summary>
    private double Interpolate(ReadOnlySpan<double> positions, int axis, int first)
    {
        if (axis == axes.Length)
        {
            return values[first];
        }

        int cell = (int)positions[axis];
        double share = positions[axis] - cell;
        double before = Interpolate(positions, axis + 1, first + Offset(axis, cell));
        if (share == 0)
        {
            return before;
        }

        return Blend(before, Interpolate(positions, axis + 1, first + Offset(axis, cell + 1)), share);
    }

    /// <summary>
    /// A lower bound on the sign times <see cref="Interpolate"/>, between two positions. Along this axis the bound is
    /// linear in each cell, so it is least at an end or at a node.
    /// </summary>
    private double Least(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int sign, int axis, int first)
    {
        if (axis == axes.Length)
        {
            return sign * values[first];
        }

        int cell = (int)from[axis];
        double before = Least(from, to, sign, axis + 1, first + Offset(axis, cell));
        double least = cell == to[axis] ? before : double.PositiveInfinity;
        for (; cell < to[axis]; cell++)
        {
            double after = Least(from, to, sign, axis + 1, first + Offset(axis, cell + 1));
            double entering = Blend(before, after, Math.Max(0, from[axis] - cell));
            double leaving = Blend(before, after, Math.Min(1, to[axis] - cell));
            double rounding = BlendRounding * (Math.Abs(before) + Math.Abs(after));
            double inCell = Math.Max(Math.Min(entering, leaving) - rounding, Math.Min(before, after));
            least = Math.Min(least, inCell);
            before = after;
        }

        return least;
    }
}
