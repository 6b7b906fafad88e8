using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Linear;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Beside a penalty such as 10¹², the tolerance times the largest |value| would allow ordinary values any error. Each
/// node is then held to a size of its own, which is defined here.
/// </summary>
internal static class OwnSizes
{
    /// <summary>
    /// The size of the small values, kept within what the costs can explain; null if no value is huge beside it.
    /// </summary>
    public static double? Floor(Scheme scheme, double[] v)
    {
        List<double> sample = [];
        foreach (int i in MixedScales.Sample(v.Length))
        {
            sample.Add(v[i]);
        }

        OrdinaryScale explained = scheme.Settings.Ordinary!;
        double floor = Math.Max(MixedScales.Small(sample), explained.Least);
        floor = Math.Min(floor, explained.Greatest);
        bool hasHugeValues = Norm(v) > MixedScales.Ratio * Math.Max(floor, explained.Least);
        return hasHugeValues ? floor : null;
    }

    /// <summary>
    /// |Vᵢ|, but at least the floor. Where V changes sign at the node, its neighbours' size counts too.
    /// </summary>
    public static double At(Grid grid, double[] v, int i, double floor)
    {
        double size = Math.Max(Math.Abs(v[i]), floor);
        for (int k = 0; k < grid.Dimension; k++)
        {
            int below = grid.Shifted(i, k, -1);
            int above = grid.Shifted(i, k, 1);
            bool hasBothNeighbours = below != Lattice.None && above != Lattice.None;
            if (hasBothNeighbours && v[below] * v[above] < 0)
            {
                double smallerNeighbour = Math.Min(Math.Abs(v[below]), Math.Abs(v[above]));
                size = Math.Max(size, smallerNeighbour);
            }
        }

        return size;
    }
}
