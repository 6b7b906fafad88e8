using System.Globalization;
using System.Text;
using OxyPlot;
using StochasticGames.Charts;

namespace StochasticGames.Formats.Plots;

/// <summary>Lays a figure's panels out in one SVG document.</summary>
internal static class Svg
{
    private const int MostColumns = 3;

    // The sizes of a panel, in pixels.
    private static readonly Size LoneField = new(580, 480);
    private static readonly Size LoneLines = new(720, 480);
    private static readonly Size OneOfSeveral = new(460, 390);

    public static void Write(Figure figure, Stream stream)
    {
        int count = figure.Panels.Count;

        // Four panels make a square.
        int columns = count == 4 ? 2 : Math.Min(count, MostColumns);
        int rows = (count + columns - 1) / columns;
        Size size = PanelSize(figure);

        var svg = new StringBuilder();
        svg.Append("<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"");
        svg.Append(
            CultureInfo.InvariantCulture,
            $" width=\"{columns * size.Width}\" height=\"{rows * size.Height}\">\n"
        );
        svg.Append("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n");
        for (int index = 0; index < count; index++)
        {
            int left = index % columns * size.Width;
            int top = index / columns * size.Height;
            string panel = Drawn(figure.Panels[index], size, index);
            svg.Append(CultureInfo.InvariantCulture, $"<g transform=\"translate({left},{top})\">{panel}</g>\n");
        }

        svg.Append("</svg>\n");
        stream.Write(Encoding.UTF8.GetBytes(svg.ToString()));
    }

    private static Size PanelSize(Figure figure) =>
        figure.Panels switch
        {
            [FieldChart] => LoneField,
            [_] => LoneLines,
            _ => OneOfSeveral,
        };

    /// <summary>One chart as an svg element.</summary>
    private static string Drawn(Chart chart, Size size, int index)
    {
        var exporter = new SvgExporter
        {
            Width = size.Width,
            Height = size.Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new WideFonts(),
        };
        string exported = exporter.ExportToString(Panels.Model(chart));
        string element = exported[exported.IndexOf("<svg", StringComparison.Ordinal)..];

        // Each panel numbers its clipping paths from 1, so their names need the panel's index.
        return element
            .Replace("id=\"clipPath", $"id=\"p{index}clip", StringComparison.Ordinal)
            .Replace("\"url(#clipPath", $"\"url(#p{index}clip", StringComparison.Ordinal);
    }

    private readonly record struct Size(int Width, int Height);

    /// <summary>The viewer picks the font, and it may be wider than the Helvetica that OxyPlot measures.</summary>
    private sealed class WideFonts() : PdfRenderContext(1, 1, OxyColors.White)
    {
        private const double Widening = 1.3;

        /// <summary>The least width of a character, as a share of the font's size.</summary>
        private const double NarrowestCharacter = 0.56;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            double width = Math.Max(Widening * size.Width, NarrowestCharacter * fontSize * text.Length);
            return new OxySize(width, size.Height);
        }
    }
}
