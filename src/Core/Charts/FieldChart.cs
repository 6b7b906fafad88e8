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

    public bool Contours { get; init; }

    /// <summary>The meaning of the values 0, 1, …, if they are categories. Their borders are drawn.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public IReadOnlyList<Curve> Curves { get; init; } = [];

    /// <summary>
    /// A number per node: a curve in one dimension, and otherwise the first two axes at the nodes nearest to a point.
    /// </summary>
    public static Chart Of(
        string title,
        Grid grid,
        Func<int, double> value,
        IReadOnlyList<double>? through = null,
        Func<FieldChart, FieldChart>? decorate = null
    )
    {
        if (grid.Dimension == 1)
        {
            return LineOf(title, grid.Axes[0], value);
        }

        // The slice's first node has the index 0 on the two axes that are drawn.
        int firstNode = 0;
        for (int k = 2; k < grid.Dimension; k++)
        {
            Axis axis = grid.Axes[k];
            int index = through is null ? axis.Nodes / 2 : NearestIndex(axis, through[k]);
            firstNode += index * grid.Strides[k];
            title += $", {axis.Name} = {Wording.Nearest(axis[index], digits: 3)}";
        }

        int[] rows = Picks(grid.Axes[0], MostSamples);
        int[] columns = Picks(grid.Axes[1], MostSamples);
        double[,] samples = new double[rows.Length, columns.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                samples[i, j] = value(firstNode + (rows[i] * grid.Strides[0]) + (columns[j] * grid.Strides[1]));
            }
        }

        var chart = new FieldChart(
            title,
            Sampled(grid.Axes[0], rows.Length),
            Sampled(grid.Axes[1], columns.Length),
            samples
        );
        return decorate?.Invoke(chart) ?? chart;
    }

    private static LineChart LineOf(string title, Axis axis, Func<int, double> value)
    {
        var curve = new Curve("", [.. Picks(axis, MostCurvePoints).Select(i => (axis[i], value(i)))]);
        return new LineChart(title, axis.Name, "", [curve]);
    }

    /// <summary>A periodic coordinate may be any number of turns away.</summary>
    private static int NearestIndex(Axis axis, double coordinate)
    {
        double cells = Math.Round((coordinate - axis.From) / axis.Step);
        return (int)((cells % axis.Nodes) + axis.Nodes) % axis.Nodes;
    }

    /// <summary>At most so many nodes, evenly spread from the first to the last.</summary>
    private static int[] Picks(Axis axis, int most)
    {
        int count = Math.Min(most, axis.Nodes);
        return [.. Enumerable.Range(0, count).Select(k => (int)Math.Round((double)k * (axis.Nodes - 1) / (count - 1)))];
    }

    private static Axis Sampled(Axis axis, int samples) => new(axis.Name, axis.From, axis[axis.Nodes - 1], samples);
}
