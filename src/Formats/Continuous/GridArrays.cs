using StochasticGames.Formats.Text;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>A number per node for each field, as CSV, NumPy or VTK. The first field is the value.</summary>
internal sealed record GridArrays(Grid Grid, IReadOnlyList<GridField> Fields)
{
    public const int MostVtkDimensions = VtiFile.Dimensions;

    /// <summary>How many of the first fields a NumPy file holds. Several are stacked along a new first axis.</summary>
    public int MainFields { get; init; } = 1;

    /// <summary>A line for each node: its coordinates, and then the fields.</summary>
    public void WriteCsv(TextWriter csv)
    {
        string[] titles = [.. Grid.Axes.Select(axis => axis.Name), .. Fields.Select(field => field.Name)];
        csv.WriteLine(string.Join(',', titles.Select(CsvText.Name)));
        for (int node = 0; node < Grid.Count; node++)
        {
            IEnumerable<double> numbers = Grid.Point(node).Concat(Fields.Select(field => field.Values[node]));
            csv.WriteLine(string.Join(',', numbers.Select(Wording.Number)));
        }
    }

    public void WriteNpy(Stream stream) => NpyFile.Write(stream, Grid, [.. Fields.Take(MainFields)]);

    public void WriteVti(Stream stream) => VtiFile.Write(stream, Grid, Fields);
}
