using StochasticGames.Grids;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The multilinear interpolation I of Alla, Falcone and Kalise: I[V](x) = Σⱼ λⱼ Vⱼ over the corners j of the cell that
/// holds x. The weight λⱼ is a product with a factor for each axis: s towards the upper node and 1 − s towards the
/// lower, where x lies the share s of the way between them.
/// </summary>
internal static class Interpolation
{
    /// <summary>In cells: a point this near to a line of nodes is on it, and was put beside it by rounding.</summary>
    private const double Snap = 1e-9;

    /// <summary>I[V](x).</summary>
    public static double At(Grid grid, double[] v, double[] x) => WeightedSum(Weights(grid, x), v);

    /// <summary>Σⱼ λⱼ Vⱼ.</summary>
    public static double WeightedSum(List<Corner> corners, double[] v)
    {
        double sum = 0;
        foreach (Corner corner in corners)
        {
            sum += corner.Weight * v[corner.Node];
        }

        return sum;
    }

    /// <summary>Σⱼ λⱼ.</summary>
    public static double TotalWeight(List<Corner> corners)
    {
        double total = 0;
        foreach (Corner corner in corners)
        {
            total += corner.Weight;
        }

        return total;
    }

    /// <summary>The same corners, with each weight times the factor.</summary>
    public static List<Corner> Scaled(double factor, List<Corner> corners) =>
        corners.ConvertAll(corner => new Corner(corner.Node, factor * corner.Weight));

    /// <summary>The corners around a point of the box that have a positive weight.</summary>
    public static List<Corner> Weights(Grid grid, double[] x)
    {
        // A node's number is the sum over the axes of its index times the axis's stride.
        List<Corner> corners = [new Corner(Node: 0, Weight: 1)];
        for (int k = 0; k < grid.Dimension; k++)
        {
            Axis axis = grid.Axes[k];
            double position = Position(axis, x[k]);
            int index = (int)position;
            double s = position - index;
            int lowerOffset = index % axis.Nodes * grid.Strides[k];
            int upperOffset = (index + 1) % axis.Nodes * grid.Strides[k];

            List<Corner> lower = [];
            List<Corner> upper = [];
            foreach (Corner corner in corners)
            {
                lower.Add(new Corner(corner.Node + lowerOffset, corner.Weight * (1 - s)));
                if (s > 0)
                {
                    upper.Insert(0, new Corner(corner.Node + upperOffset, corner.Weight * s));
                }
            }

            corners = [.. lower, .. upper];
        }

        return corners;
    }

    /// <summary>A coordinate in cells from the start of its axis.</summary>
    private static double Position(Axis axis, double coordinate)
    {
        double position = (coordinate - axis.From) / axis.Step;
        if (axis.Periodic)
        {
            double turns = Math.Floor(position / axis.Nodes);
            position -= axis.Nodes * turns;
        }

        if (Math.Abs(position - Math.Round(position)) < Snap)
        {
            position = Math.Round(position);
        }

        return Math.Clamp(position, 0, axis.Cells);
    }
}
