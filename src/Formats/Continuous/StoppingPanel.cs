using StochasticGames.Charts;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>The panel of a plot that shows who stops where.</summary>
internal static class StoppingPanel
{
    private static readonly string[] RegionNames = ["play goes on", "MAX stops", "MIN stops"];

    /// <summary>The panel's categories, in the order of <see cref="RegionNames"/>.</summary>
    private enum Region
    {
        PlayGoesOn,
        MaxStops,
        MinStops,
    }

    /// <param name="grid">The grid.</param>
    /// <param name="stops">At each node, 1 where MAX stops, −1 where MIN does, and 0 elsewhere.</param>
    /// <param name="through">With more than two axes, a point of the slice that is shown.</param>
    public static Chart Of(Grid grid, IReadOnlyList<sbyte> stops, double[]? through)
    {
        if (grid.Dimension == 1)
        {
            return FieldChart.Of("who stops: 1 is MAX, and −1 is MIN", grid, node => stops[node]);
        }

        return FieldChart.Of(
            "stopping region",
            grid,
            node => (int)RegionOf(stops[node]),
            through,
            chart => chart with { Categories = RegionNames }
        );
    }

    private static Region RegionOf(sbyte stop) =>
        stop switch
        {
            > 0 => Region.MaxStops,
            < 0 => Region.MinStops,
            _ => Region.PlayGoesOn,
        };
}
