using StochasticGames.Grids;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// Multilinear interpolation from its definition: a node's weight is the product of one hat function for each axis.
/// No cell is looked up, as the engines do, so every node is tried.
/// </summary>
internal sealed class HatFunctions(Grid grid)
{
    /// <summary>In cells: a point this near to a line of nodes, or to the box, is on it but for rounding.</summary>
    private const double OnLine = 1e-9;

    private readonly double[][] points = [.. Enumerable.Range(0, grid.Count).Select(grid.Point)];

    public double[] Point(int node) => points[node];

    /// <summary>The nodes that have a weight at x.</summary>
    public List<Weighted> Around(double[] x)
    {
        double[] confined = Confined(x);
        List<Weighted> around = [];
        for (int node = 0; node < points.Length; node++)
        {
            double weight = 1;
            for (int k = 0; k < x.Length && weight > 0; k++)
            {
                weight *= Hat(grid.Axes[k], Math.Abs(confined[k] - points[node][k]));
            }

            if (weight > 0)
            {
                around.Add(new Weighted(node, weight));
            }
        }

        return around;
    }

    public bool IsInBox(double[] x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            double margin = OnLine * axis.Step;
            if (!axis.Periodic && (x[k] < axis.From - margin || x[k] > axis.To + margin))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same point, with its periodic coordinates between their axes' ends.</summary>
    public double[] Wrapped(double[] x)
    {
        double[] wrapped = [.. x];
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            if (axis.Periodic)
            {
                double period = axis.To - axis.From;
                wrapped[k] -= period * Math.Floor((x[k] - axis.From) / period);
            }
        }

        return wrapped;
    }

    /// <summary>The nearest point of the box.</summary>
    public double[] Confined(double[] x) =>
        [.. grid.Axes.Zip(Wrapped(x), (axis, coordinate) => Math.Clamp(coordinate, axis.From, axis.To))];

    private static double Hat(Axis axis, double distance)
    {
        double shortest = axis.Periodic ? Math.Min(distance, axis.To - axis.From - distance) : distance;
        double cells = shortest / axis.Step;
        if (cells < OnLine)
        {
            return 1;
        }

        return cells > 1 - OnLine ? 0 : 1 - cells;
    }
}

/// <summary>A node, and how much its value counts.</summary>
internal readonly record struct Weighted(int Node, double Weight);
