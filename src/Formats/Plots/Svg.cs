using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using StochasticGames.Charts;

namespace StochasticGames.Formats.Plots;

/// <summary>Draws charts as SVG.</summary>
internal static class Svg
{
    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    private static readonly OxyColor[] Colours = [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse)];

    public static void Write(LineChart chart, Stream stream)
    {
        var model = new PlotModel { Title = Literal(chart.Title), Background = OxyColors.White, Culture = CultureInfo.InvariantCulture, DefaultFont = "sans-serif", TitleFontSize = 15 };
        bool wholeX = chart.Curves.All(curve => curve.Points.All(point => double.IsInteger(point.X)));
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, Title = Literal(chart.XLabel), AxisTitleDistance = 10, MinimumMajorStep = wholeX ? 1 : 0, MinimumMinorStep = wholeX ? 1 : 0 });
        Axis y = chart.LogY ? new LogarithmicAxis { LabelFormatter = Decade, MinorTickSize = 0 } : new LinearAxis();
        (y.Position, y.Title, y.MajorGridlineStyle, y.AxisTitleDistance, y.MinimumPadding, y.MaximumPadding) = (AxisPosition.Left, Literal(chart.YLabel), LineStyle.Dot, 12, 0.04, 0.04);
        model.Axes.Add(y);
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.BottomCenter, LegendOrientation = LegendOrientation.Horizontal });
        foreach ((int index, Curve curve) in chart.Curves.Index())
        {
            OxyColor colour = Colours[index % Colours.Length];
            var line = new LineSeries { Title = Literal(curve.Name), Color = colour, MarkerFill = colour, MarkerType = curve.Points.Count <= 60 ? MarkerType.Circle : MarkerType.None };
            line.Points.AddRange(curve.Points.Where(point => double.IsFinite(point.Y) && (point.Y > 0 || !chart.LogY)).Select(point => new DataPoint(point.X, point.Y)));
            model.Series.Add(line);
        }

        stream.Write(System.Text.Encoding.UTF8.GetBytes(new SvgExporter { Width = 720, Height = 460, UseVerticalTextAlignmentWorkaround = true, TextMeasurer = new WideFonts() }.ExportToString(model)));
    }

    private static string Decade(double y) => y.ToString(y is >= 0.01 and < 10_000 ? "G3" : "0.#e0", CultureInfo.InvariantCulture);

    /// <summary>OxyPlot would take ^{ and _{ for superscripts and subscripts.</summary>
    private static string Literal(string text) =>
        string.Concat(Wording.Printable(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD" : rune.Value == '{' ? "\u200B{" : rune.ToString()));

    /// <summary>The viewer picks the font, and it may be wider than the Helvetica that OxyPlot measures.</summary>
    private sealed class WideFonts() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new OxySize(1.35 * size.Width, size.Height);
        }
    }
}
