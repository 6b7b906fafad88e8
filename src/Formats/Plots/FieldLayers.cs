using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using StochasticGames.Charts;

namespace StochasticGames.Formats.Plots;

/// <summary>
/// Draws a function of two variables: a map in colour, and over it contours or the borders of categories.
/// </summary>
internal static class FieldLayers
{
    private const int Shades = 128;

    /// <summary>The contours cut the range of the values into this many equal bands.</summary>
    private const int Bands = 12;

    /// <summary>Out of 255.</summary>
    private const byte ContourOpacity = 170;

    // The colour scale is wider than the values, so that the extremes lie inside it and a constant still has a scale.
    // The margin is the largest of these three.
    private const double MarginPerRange = 1e-6;
    private const double MarginPerValue = 1e-9;
    private const double LeastMargin = 1e-100;

    /// <summary>Categories are the whole numbers 0, 1, …, and each owns the values that are this near to it.</summary>
    private const double HalfCategory = 0.5;

    private static readonly OxyColor[] CategoryColours =
    [
        OxyColor.Parse("#F4F1E8"),
        OxyColor.Parse("#56B4E9"),
        OxyColor.Parse("#E69F00"),
    ];

    public static void Add(PlotModel model, FieldChart chart)
    {
        double[] finite = [.. chart.Samples.Cast<double>().Where(double.IsFinite)];
        if (finite.Length == 0)
        {
            // A field that is all grey still needs a scale.
            finite = [0];
        }

        if (chart.Categories is { } categories)
        {
            AddCategories(model, chart, categories, finite);
        }
        else
        {
            AddValues(model, chart, finite.Min(), finite.Max());
        }
    }

    private static void AddValues(PlotModel model, FieldChart chart, double least, double greatest)
    {
        double range = greatest - least;
        double margin = Math.Max(MarginPerRange * range, Math.Max(MarginPerValue * Math.Abs(greatest), LeastMargin));
        model.Axes.Add(Scale(OxyPalettes.Viridis(Shades), least - margin, greatest + margin, AxisPosition.Right));

        HeatMapSeries map = Map(chart);
        model.Series.Add(map);

        LineSeries contours = NewContours(OxyColor.FromAColor(ContourOpacity, OxyColors.White), thickness: 0.8);
        if (chart.Contours)
        {
            for (int k = 1; k < Bands; k++)
            {
                Trace(contours, chart, map.Data, height: least + (range * k / Bands));
            }
        }

        model.Series.Add(contours);
    }

    private static void AddCategories(PlotModel model, FieldChart chart, IReadOnlyList<string> names, double[] present)
    {
        var palette = new OxyPalette(CategoryColours);
        model.Axes.Add(Scale(palette, -HalfCategory, CategoryColours.Length - HalfCategory, AxisPosition.None));
        for (int category = 0; category < names.Count; category++)
        {
            if (present.Contains(category))
            {
                model.Series.Add(LegendEntry(names[category], CategoryColours[category]));
            }
        }

        HeatMapSeries map = Map(chart);
        model.Series.Add(map);

        // The border between category 0 and all the others.
        LineSeries border = NewContours(OxyColors.Black, thickness: 1.2);
        Trace(border, chart, map.Data, height: HalfCategory);
        model.Series.Add(border);
    }

    /// <summary>A thick line without points shows only in the legend, as a patch of its colour.</summary>
    private static LineSeries LegendEntry(string name, OxyColor colour) =>
        new()
        {
            Title = name,
            Color = colour,
            StrokeThickness = 10,
        };

    private static LinearColorAxis Scale(OxyPalette palette, double from, double to, AxisPosition position) =>
        new()
        {
            Position = position,
            Palette = palette,
            Minimum = from,
            Maximum = to,
            InvalidNumberColor = OxyColors.LightGray,
            LabelFormatter = PlotText.Tick,
            RenderAsImage = true,
        };

    private static HeatMapSeries Map(FieldChart chart) =>
        new()
        {
            X0 = chart.X.From,
            X1 = chart.X.To,
            Y0 = chart.Y.From,
            Y1 = chart.Y.To,
            Data = WithoutInfinities(chart.Samples),
            Interpolate = false,
        };

    /// <summary>
    /// OxyPlot paints a NaN in the colour for invalid numbers, so every sample that is not finite becomes one.
    /// </summary>
    private static double[,] WithoutInfinities(double[,] samples)
    {
        double[,] copy = new double[samples.GetLength(0), samples.GetLength(1)];
        for (int i = 0; i < samples.GetLength(0); i++)
        {
            for (int j = 0; j < samples.GetLength(1); j++)
            {
                copy[i, j] = double.IsFinite(samples[i, j]) ? samples[i, j] : double.NaN;
            }
        }

        return copy;
    }

    private static LineSeries NewContours(OxyColor colour, double thickness) =>
        new()
        {
            Color = colour,
            StrokeThickness = thickness,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };

    /// <summary>Adds the contour at one height, as segments with gaps between them.</summary>
    private static void Trace(LineSeries contours, FieldChart chart, double[,] samples, double height)
    {
        Conrec.Contour(samples, Nodes(chart.X), Nodes(chart.Y), [height], AddSegment);

        void AddSegment(double x1, double y1, double x2, double y2, double _)
        {
            contours.Points.Add(new DataPoint(x1, y1));
            contours.Points.Add(new DataPoint(x2, y2));
            contours.Points.Add(DataPoint.Undefined);
        }
    }

    private static double[] Nodes(Grids.Axis axis) => [.. Enumerable.Range(0, axis.Nodes).Select(node => axis[node])];
}
