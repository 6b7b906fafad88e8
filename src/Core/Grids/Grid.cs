using System.Collections.Immutable;

namespace StochasticGames.Grids;

/// <summary>
/// The nodes of a box. They are numbered with the last axis running fastest, as in a C or NumPy array.
/// </summary>
public sealed class Grid
{
    /// <summary>
    /// Interpolation reads 2ᵈ corners, and no grid of more dimensions with useful axes fits in memory.
    /// </summary>
    internal const int MostDimensions = 8;

    private const int LeastNodes = 3;

    /// <summary>Nodes are numbered in 32 bits.</summary>
    private const double MostNodes = 1e9;

    /// <summary>A scheme squares and divides a problem's numbers, which up to this size stays finite.</summary>
    private const double LargestNumber = 1e100;

    private const double ShortestStep = 1e-100;

    /// <summary>
    /// Of the axis's coordinates: with a shorter step, rounding would move the nodes by a visible share of a cell.
    /// </summary>
    private const double ShortestRelativeStep = 1e-12;

    private const double BytesPerGigabyte = 1e9;

    /// <summary>Makes a grid.</summary>
    /// <param name="axes">One to eight axes, each with at least three nodes unless it is discrete.</param>
    /// <exception cref="InvalidInputException">An axis is empty, or there are too many nodes.</exception>
    public Grid(params IEnumerable<Axis> axes)
    {
        Axes = [.. axes];
        Validate(Axes);

        ContinuousAxes = [.. Enumerable.Range(0, Dimension).Where(k => !Axes[k].IsDiscrete)];
        DiscreteAxes = [.. Enumerable.Range(0, Dimension).Where(k => Axes[k].IsDiscrete)];
        Steps = [.. Axes.Select(axis => axis.Step)];
        Step = ContinuousAxes.Min(k => Steps[k]);
        IsEnclosed = Axes.All(axis => axis.HasLowerBoundary && axis.HasUpperBoundary);
        Strides = new int[Dimension];
        Count = 1;
        for (int k = Dimension - 1; k >= 0; k--)
        {
            Strides[k] = Count;
            Count *= Axes[k].Nodes;
        }

        Coordinates = [.. Axes.Select(axis => new Lazy<double[]>(() => CoordinatesOf(axis)))];
    }

    /// <summary>The axes, in order.</summary>
    public ImmutableArray<Axis> Axes { get; }

    /// <summary>The number of axes.</summary>
    public int Dimension => Axes.Length;

    /// <summary>The number of nodes.</summary>
    public int Count { get; }

    /// <summary>The smallest step of any continuous axis.</summary>
    public double Step { get; }

    /// <summary>Each axis's step.</summary>
    internal double[] Steps { get; }

    internal int[] ContinuousAxes { get; }

    internal int[] DiscreteAxes { get; }

    /// <summary>Whether the value is given at any end of any axis.</summary>
    internal bool HasBoundary => Axes.Any(axis => axis.HasLowerBoundary || axis.HasUpperBoundary);

    /// <summary>Whether it is given at both ends of every axis.</summary>
    internal bool IsEnclosed { get; }

    internal int[] Strides { get; }

    /// <summary>Each axis's coordinates, tabulated on first use.</summary>
    internal Lazy<double[]>[] Coordinates { get; }

    /// <summary>A node's coordinates.</summary>
    /// <param name="node">Its number, from 0 to <see cref="Count"/> − 1.</param>
    /// <returns>A new array, with a coordinate for each axis.</returns>
    public double[] Point(int node) => [.. Axes.Select((axis, k) => axis[Index(node, k)])];

    /// <summary>
    /// Whether a node lies on the boundary, the part of the box's surface where a value can be given.
    /// </summary>
    /// <param name="node">Its number, from 0 to <see cref="Count"/> − 1.</param>
    /// <returns>
    /// True if it is at an <see cref="AxisEnd.Value"/> end of an axis that is neither periodic nor discrete.
    /// </returns>
    public bool IsBoundary(int node)
    {
        for (int k = 0; k < Dimension; k++)
        {
            int index = Index(node, k);
            if (index < Axes[k].FirstInner || index > Axes[k].LastInner)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A function's value at each node.</summary>
    /// <param name="field">The function, which is called once for each node.</param>
    /// <returns>The values, in the order of the nodes.</returns>
    public double[] Tabulate(Field field)
    {
        ArgumentNullException.ThrowIfNull(field);
        return [.. Enumerable.Range(0, Count).Select(node => field(Point(node)))];
    }

    /// <summary>The multilinear interpolant of a number per node.</summary>
    /// <param name="values">A number for each node, in their order.</param>
    /// <param name="point">A coordinate for each axis. A periodic one may be any number of turns away.</param>
    /// <returns>The average of the values at the corners of the point's cell, weighted by nearness.</returns>
    /// <exception cref="InvalidInputException">The point is outside the box by more than rounding.</exception>
    public double Interpolate(ReadOnlySpan<double> values, params ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach ((int node, double weight) in Corners(point))
        {
            sum += weight * values[node];
        }

        return sum;
    }

    /// <summary>A node's place along one axis.</summary>
    /// <param name="node">Its number, from 0 to <see cref="Count"/> − 1.</param>
    /// <param name="axis">The axis's place in <see cref="Axes"/>.</param>
    /// <returns>From 0 to the axis's nodes − 1.</returns>
    public int Index(int node, int axis) => node / Strides[axis] % Axes[axis].Nodes;

    /// <summary>What one step along an axis adds to a node's number.</summary>
    /// <param name="axis">The axis's place in <see cref="Axes"/>.</param>
    /// <returns>The product of the later axes' node counts.</returns>
    public int Stride(int axis) => Strides[axis];

    /// <summary>
    /// The next node along a continuous axis, on the side 1 or −1. Beyond an end it is the one on the far side if the
    /// axis is periodic, and otherwise the mirror image.
    /// </summary>
    internal int Neighbour(int node, int axis, int side)
    {
        int nodes = Axes[axis].Nodes;
        int own = Index(node, axis);
        int other = own + side;
        if (other < 0 || other == nodes)
        {
            other = Axes[axis].Periodic ? (other + nodes) % nodes : own - side;
        }

        return node + ((other - own) * Strides[axis]);
    }

    /// <summary>The nodes around a point that have a positive weight.</summary>
    internal List<(int Node, double Weight)> Corners(ReadOnlySpan<double> point)
    {
        Check(point);
        List<(int Node, double Weight)> corners = [(0, 1)];
        for (int k = 0; k < Dimension; k++)
        {
            Axis axis = Axes[k];
            int stride = Strides[k];
            double position = CellsFromStart(axis, point[k]);
            int cell = (int)position;
            double share = position - cell;
            for (int c = corners.Count - 1; c >= 0; c--)
            {
                (int node, double weight) = corners[c];
                corners[c] = (node + (cell % axis.Nodes * stride), weight * (1 - share));
                if (share > 0)
                {
                    corners.Add((node + ((cell + 1) % axis.Nodes * stride), weight * share));
                }
            }
        }

        return corners;
    }

    internal bool Contains(double[] point) => Enumerable.Range(0, Dimension).All(k => Axes[k].Contains(point[k]));

    /// <summary>The same point, with its periodic coordinates between their axes' ends.</summary>
    internal double[] Wrapped(double[] point)
    {
        double[] wrapped = [.. point];
        for (int k = 0; k < Dimension; k++)
        {
            Axis axis = Axes[k];
            if (axis.Periodic)
            {
                double period = axis.To - axis.From;
                wrapped[k] -= period * Math.Floor((point[k] - axis.From) / period);
            }
        }

        return wrapped;
    }

    internal void Check(ReadOnlySpan<double> point)
    {
        if (point.Length != Dimension)
        {
            string names = string.Join(", ", Axes.Select(axis => Wording.Printable(axis.Name)));
            throw new InvalidInputException($"a point needs {Wording.Counted(Dimension, "coordinate")}, for {names}");
        }

        for (int k = 0; k < Dimension; k++)
        {
            Axis axis = Axes[k];
            if (!axis.Contains(point[k]))
            {
                string range = axis.Values is { } values
                    ? $"is one of {string.Join(", ", values.Select(Wording.Number))}"
                    : $"goes from {Wording.Number(axis.From)} to {Wording.Number(axis.To)}";
                throw new InvalidInputException(
                    $"the point {Describe(point)} is outside the grid, where {Wording.Printable(axis.Name)} {range}"
                );
            }
        }
    }

    /// <summary>
    /// The grid with about half the nodes per axis, nested in this one if the cells are even in number; null if it has
    /// the least.
    /// </summary>
    internal Grid? Coarser() =>
        ContinuousAxes.All(k => Axes[k].Nodes == LeastNodes)
            ? null
            : new Grid(Axes.Select(axis => axis.WithNodes(Math.Max(LeastNodes, (axis.Nodes + 1) / 2))));

    internal string Describe(ReadOnlySpan<double> point) =>
        string.Join(
            ", ",
            Axes.Zip(point.ToArray(), (axis, x) => $"{Wording.Printable(axis.Name)} = {Wording.Nearest(x, 6)}")
        );

    internal static bool IsUsable(double value) => Math.Abs(value) <= LargestNumber;

    /// <summary>Passes a finite number, and refuses any other by its key and its point.</summary>
    internal double Finite(double value, string key, ReadOnlySpan<double> point) =>
        IsUsable(value)
            ? value
            : throw new InvalidInputException($"'{key}' is {Wording.Number(value)} at {Describe(point)}");

    /// <param name="bytesPerNode">What a method needs for each node.</param>
    /// <param name="factor">
    /// What else that grows with, if anything. It is blamed if it is more than any axis has nodes.
    /// </param>
    internal void RequireMemory(double bytesPerNode, MemoryFactor? factor = null)
    {
        double needed = bytesPerNode * Count;
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed <= available)
        {
            return;
        }

        string cause = $"'nodes': a grid of {Count} nodes is";
        if (factor is { Count: > 1 } && needed / factor.Count <= available)
        {
            string others = Wording.Counted(factor.Count, factor.Noun);
            cause =
                factor.Count > Axes.Max(axis => axis.Nodes)
                    ? $"'{factor.Key}': {others} at each of {Count} nodes are"
                    : $"'nodes': a grid of {Count} nodes, with {others} at each, is";
        }

        throw new InvalidInputException(
            $"{cause} too large for memory; "
                + $"this method needs about {Gigabytes(needed)} GB, and there are {Gigabytes(available)} GB"
        );
    }

    private static string Gigabytes(double bytes) => Wording.Nearest(bytes / BytesPerGigabyte, digits: 3);

    private static double[] CoordinatesOf(Axis axis) => [.. Enumerable.Range(0, axis.Nodes).Select(node => axis[node])];

    /// <summary>
    /// From 0 to the number of cells. It is a whole number for a point that is on a node but for rounding.
    /// </summary>
    internal static double CellsFromStart(Axis axis, double coordinate)
    {
        if (axis.IsDiscrete)
        {
            return axis.NearestValue(coordinate);
        }

        double position = (coordinate - axis.From) / axis.Step;
        if (axis.Periodic)
        {
            position -= axis.Nodes * Math.Floor(position / axis.Nodes);
        }

        double nearestNode = Math.Round(position);
        if (Math.Abs(position - nearestNode) < Axis.OnNode)
        {
            position = nearestNode;
        }

        return Math.Clamp(position, 0, axis.Cells);
    }

    private static void Validate(ImmutableArray<Axis> axes)
    {
        if (axes.Length is 0 or > MostDimensions)
        {
            throw new InvalidInputException($"there must be 1 to {MostDimensions} axes");
        }

        Axis[] continuous = [.. axes.Where(axis => !axis.IsDiscrete)];
        if (continuous.Length == 0)
        {
            throw new InvalidInputException("at least one axis must be continuous, with 'from' and 'to'");
        }

        if (axes.FirstOrDefault(axis => axis.Values is { } values && values.Count != axis.Nodes) is { } changed)
        {
            throw Refusal(changed, "a discrete axis has one node for each of its 'values'");
        }

        if (axes.FirstOrDefault(HasEndsInVain) is { } endless)
        {
            throw Refusal(endless, "a periodic axis has no 'ends', and a discrete one is neither periodic nor has any");
        }

        if (continuous.FirstOrDefault(axis => axis.Nodes < LeastNodes) is { } few)
        {
            throw Refusal(few, $"'nodes' must be at least {LeastNodes}");
        }

        if (continuous.FirstOrDefault(axis => !(axis.From < axis.To)) is { } empty)
        {
            throw Refusal(empty, "'from' must be below 'to'");
        }

        if (continuous.FirstOrDefault(axis => !HasUsableStep(axis)) is { } extreme)
        {
            throw Refusal(extreme, $"a step of {Wording.Nearest(extreme.Step, digits: 3)} is out of range here");
        }

        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Nodes);
        if (count > MostNodes)
        {
            throw new InvalidInputException(
                $"'nodes': a grid of {Wording.Nearest(count, digits: 3)} nodes is too large for memory"
            );
        }
    }

    private static bool HasEndsInVain(Axis axis)
    {
        bool hasEnds = axis.LowerEnd != AxisEnd.Value || axis.UpperEnd != AxisEnd.Value;
        return axis.IsDiscrete ? hasEnds || axis.Periodic : hasEnds && axis.Periodic;
    }

    private static bool HasUsableStep(Axis axis) =>
        axis.Step is > ShortestStep and < LargestNumber && axis.Step > ShortestRelativeStep * Math.Abs(axis.From);

    private static InvalidInputException Refusal(Axis axis, string cause) =>
        new($"axis {Wording.Quote(axis.Name)}: {cause}");
}
