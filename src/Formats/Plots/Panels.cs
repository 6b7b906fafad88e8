using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using StochasticGames.Charts;

namespace StochasticGames.Formats.Plots;

/// <summary>Turns one chart into an OxyPlot model: its title, axes and legend. Lengths are in pixels.</summary>
internal static class Panels
{
    /// <summary>The room above and below the curves, as a share of their range.</summary>
    private const double Headroom = 0.04;

    public static PlotModel Model(Chart chart)
    {
        var model = new PlotModel
        {
            Title = PlotText.Literal(chart.Title),
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            TitleFontSize = 14,
            Padding = new OxyThickness(left: 8, top: 8, right: 14, bottom: 8),
            ClipTitle = false,
        };
        model.Legends.Add(LegendBelow());

        Axis x = new LinearAxis();
        Axis y = chart is LineChart { LogY: true } ? new LogarithmicAxis { MinorTickSize = 0 } : new LinearAxis();
        AddAxis(model, x, AxisPosition.Bottom, chart.XLabel);
        AddAxis(model, y, AxisPosition.Left, chart.YLabel);

        if (chart is FieldChart field)
        {
            Span(x, field.X);
            Span(y, field.Y);
            FieldLayers.Add(model, field);

            // The first colour is a blue, as is much of the field.
            CurveLayers.Add(model, field.Curves, firstColour: 1, logY: false);
        }
        else if (chart is LineChart lines)
        {
            KeepTicksWholeForCounts(x, lines);
            y.MajorGridlineStyle = LineStyle.Dot;
            y.MinimumPadding = Headroom;
            y.MaximumPadding = Headroom;
            CurveLayers.Add(model, lines.Curves, firstColour: 0, lines.LogY);
        }

        return model;
    }

    private static Legend LegendBelow() =>
        new()
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 2,
            LegendItemSpacing = 8,
        };

    private static void AddAxis(PlotModel model, Axis axis, AxisPosition position, string label)
    {
        axis.Position = position;
        axis.Title = PlotText.Literal(label);
        axis.AxisTitleDistance = 10;
        axis.LabelFormatter = PlotText.Tick;
        model.Axes.Add(axis);
    }

    private static void Span(Axis axis, Grids.Axis range)
    {
        axis.Minimum = range.From;
        axis.Maximum = range.To;
    }

    /// <summary>An axis that counts, as of iterations, has no tick at 1.5.</summary>
    private static void KeepTicksWholeForCounts(Axis x, LineChart chart)
    {
        if (chart.Curves.SelectMany(curve => curve.Points).All(point => double.IsInteger(point.X)))
        {
            x.MinimumMajorStep = 1;
            x.MinimumMinorStep = 1;
        }
    }
}
