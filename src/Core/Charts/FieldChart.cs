using StochasticGames.Grids;

namespace StochasticGames.Charts;

/// <summary>
/// A function of two variables in colour, sampled at the nodes of two axes. Where it is not finite it is grey.
/// </summary>
internal sealed record FieldChart(string Title, Axis X, Axis Y, double[,] Samples) : Chart(Title, X.Name, Y.Name)
{
    /// <summary>About one sample for every two pixels.</summary>
    private const int MostSamples = 161;

    /// <summary>More than a plot has pixels across.</summary>
    private const int MostCurvePoints = 2000;

    /// <summary>More curves than this could not be told apart.</summary>
    private const int MostCurves = 6;

    public bool Contours { get; init; }

    /// <summary>The meaning of the values 0, 1, …, if they are categories. Their borders are drawn.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public IReadOnlyList<Curve> Curves { get; init; } = [];

    /// <summary>
    /// A number per node: over one continuous axis a curve for each regime, and otherwise the first two such axes at
    /// the nodes nearest to a point.
    /// </summary>
    public static Chart Of(
        string title,
        Grid grid,
        Func<int, double> value,
        IReadOnlyList<double>? through = null,
        Func<FieldChart, FieldChart>? decorate = null
    )
    {
        if (grid.ContinuousAxes.Length == 1)
        {
            return LinesOf(title, grid, value);
        }

        // The slice's first node has the index 0 on the two axes that are drawn.
        int across = grid.ContinuousAxes[0];
        int up = grid.ContinuousAxes[1];
        int firstNode = 0;
        foreach (int k in Enumerable.Range(0, grid.Dimension).Except([across, up]))
        {
            Axis axis = grid.Axes[k];
            int index = through is null ? axis.Nodes / 2 : NearestIndex(axis, through[k]);
            firstNode += index * grid.Strides[k];
            title += $", {Coordinate(axis, index)}";
        }

        int[] rows = Picks(grid.Axes[across].Nodes, MostSamples);
        int[] columns = Picks(grid.Axes[up].Nodes, MostSamples);
        double[,] samples = new double[rows.Length, columns.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                samples[i, j] = value(firstNode + (rows[i] * grid.Strides[across]) + (columns[j] * grid.Strides[up]));
            }
        }

        var chart = new FieldChart(
            title,
            Sampled(grid.Axes[across], rows.Length),
            Sampled(grid.Axes[up], columns.Length),
            samples
        );
        return decorate?.Invoke(chart) ?? chart;
    }

    private static LineChart LinesOf(string title, Grid grid, Func<int, double> value)
    {
        int along = grid.ContinuousAxes[0];
        Axis axis = grid.Axes[along];
        int stride = grid.Strides[along];
        List<Curve> curves = [];
        foreach (int regime in Picks(grid.Count / axis.Nodes, MostCurves))
        {
            int first = (regime / stride * stride * axis.Nodes) + (regime % stride);
            string name = string.Join(
                ", ",
                grid.DiscreteAxes.Select(k => Coordinate(grid.Axes[k], grid.Index(first, k)))
            );
            int[] indices = Picks(axis.Nodes, MostCurvePoints);
            curves.Add(new Curve(name, [.. indices.Select(i => (axis[i], value(first + (i * stride))))]));
        }

        return new LineChart(title, axis.Name, "", curves);
    }

    private static string Coordinate(Axis axis, int index) =>
        $"{axis.Name} = {Wording.Nearest(axis[index], digits: 3)}";

    /// <summary>A periodic coordinate may be any number of turns away.</summary>
    private static int NearestIndex(Axis axis, double coordinate)
    {
        if (axis.IsDiscrete)
        {
            return axis.NearestValue(coordinate);
        }

        double cells = Math.Round((coordinate - axis.From) / axis.Step);
        return (int)((cells % axis.Nodes) + axis.Nodes) % axis.Nodes;
    }

    /// <summary>At most so many nodes, evenly spread from the first to the last.</summary>
    private static int[] Picks(int nodes, int most)
    {
        int count = Math.Min(most, nodes);
        int gaps = Math.Max(1, count - 1);
        return [.. Enumerable.Range(0, count).Select(k => (int)Math.Round((double)k * (nodes - 1) / gaps))];
    }

    private static Axis Sampled(Axis axis, int samples) => new(axis.Name, axis.From, axis[axis.Nodes - 1], samples);
}
