using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// Multilinear interpolation, one axis after the other, with none of the code of Core or the engines.
/// </summary>
internal static class Interpolant
{
    /// <summary>I[v](x). Beyond a wall it is the value at the wall.</summary>
    public static double At(Grid grid, double[] v, ReadOnlySpan<double> x) => Along(grid, v, x, k: 0, node: 0);

    /// <summary>Blends along the axes from k on. The node has its indices on the earlier ones.</summary>
    private static double Along(Grid grid, double[] v, ReadOnlySpan<double> x, int k, int node)
    {
        if (k == x.Length)
        {
            return v[node];
        }

        Axis axis = grid.Axes[k];
        double position = (x[k] - axis.From) / axis.Step;
        if (axis.Periodic)
        {
            position -= axis.Nodes * Math.Floor(position / axis.Nodes);
        }

        position = Math.Clamp(position, 0, axis.Cells);
        int cell = Math.Min((int)position, axis.Cells - 1);
        double near = Along(grid, v, x, k + 1, node + (cell * grid.Strides[k]));
        double far = Along(grid, v, x, k + 1, node + ((cell + 1) % axis.Nodes * grid.Strides[k]));
        return double.Lerp(near, far, position - cell);
    }
}
