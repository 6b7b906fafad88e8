using OxyPlot;
using OxyPlot.Series;
using StochasticGames.Charts;

namespace StochasticGames.Formats.Plots;

/// <summary>Draws the curves of a chart, each in its own colour.</summary>
internal static class CurveLayers
{
    /// <summary>A curve with more points than this is drawn without markers.</summary>
    private const int MostMarkers = 40;

    /// <summary>No-break spaces after a name keep it apart from the next entry of the legend.</summary>
    private const string LegendGap = "\u00a0\u00a0";

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];

    public static void Add(PlotModel model, IReadOnlyList<Curve> curves, int firstColour, bool logY)
    {
        for (int index = 0; index < curves.Count; index++)
        {
            OxyColor colour = OxyColor.Parse(Colours[(firstColour + index) % Colours.Length]);
            model.Series.Add(Line(curves[index], colour, logY));
        }
    }

    private static LineSeries Line(Curve curve, OxyColor colour, bool logY)
    {
        var line = new LineSeries
        {
            Title = curve.Name.Length > 0 ? PlotText.Literal(curve.Name + LegendGap) : null,
            Color = colour,
            MarkerFill = colour,
            MarkerType = curve.Points.Count <= MostMarkers ? MarkerType.Circle : MarkerType.None,
        };
        foreach ((double x, double y) in curve.Points)
        {
            // An undefined point leaves a gap in the line.
            bool canBeShown = double.IsFinite(y) && (y > 0 || !logY);
            line.Points.Add(canBeShown ? new DataPoint(x, y) : DataPoint.Undefined);
        }

        return line;
    }
}
