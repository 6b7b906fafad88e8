using System.Text.Json;
using StochasticGames.Charts;
using StochasticGames.Formats.Json;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>A solved continuous problem, in the terms that all families' output shares.</summary>
/// <param name="Grid">The problem's grid.</param>
/// <param name="Run">How the solve went.</param>
/// <param name="ProbeAt">The solution at a point.</param>
/// <param name="Arrays">Makes the arrays, if they are asked for.</param>
/// <param name="Figure">
/// Makes the plot. With more than two axes, it shows the slice through a point, if one is given.
/// </param>
internal sealed record GridResult(
    Grid Grid,
    RunSummary Run,
    Func<double[], Probe> ProbeAt,
    Func<GridArrays> Arrays,
    Func<double[]?, Figure> Figure
)
{
    /// <summary>Enough to tell any two steps apart, and few enough to hide the rounding of a time.</summary>
    private const int TimeDigits = 12;

    /// <summary>Those of the files that <see cref="Write"/> takes.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [".json", ".csv", ".npy", ".vti"];

    /// <summary>Single numbers, by their JSON name and their words.</summary>
    public IReadOnlyList<(string Name, string Words, double Value)> Scalars { get; init; } = [];

    /// <summary>Writes the family's further JSON members.</summary>
    public Action<Utf8JsonWriter>? MoreJson { get; init; }

    /// <summary>Further lines for the readable result.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>The errors of the grid; null if they were not estimated.</summary>
    public GridStudy? Study { get; init; }

    /// <summary>The kept slices of a problem with a horizon, by rising time. All else is of time 0.</summary>
    public IReadOnlyList<TimeSlice> Slices { get; init; } = [];

    /// <summary>What was read, in one line.</summary>
    public string? Reading { get; init; }

    /// <summary>The solution at a point, with the errors of the grid if there is a study.</summary>
    public Probe StudiedProbeAt(double[] point)
    {
        Probe probe = ProbeAt(point);
        return probe with
        {
            GridError = Study?.ValueAt(point),
            DensityGridError = probe.Density is null ? null : Study?.DensityAt(point),
            Later = [.. Slices.Select(slice => (slice.Time, Grid.Interpolate(slice.Values.AsSpan(), point)))],
        };
    }

    /// <summary>What a field of a kept slice is called.</summary>
    public static string NameAt(string field, double time) => $"{field} at t = {Wording.Nearest(time, TimeDigits)}";

    public static void RequireFormatFits(OutputFile? output, Grid grid)
    {
        if (output?.Extension == ".vti" && grid.Dimension > GridArrays.MostVtkDimensions)
        {
            throw new InvalidInputException(
                $"a .vti file has at most {GridArrays.MostVtkDimensions} axes; write .npy or .csv"
            );
        }
    }

    public void Write(OutputFile output, Probe[] probes)
    {
        switch (output.Extension)
        {
            case ".json":
                output.Write(stream => WriteJson(stream, probes, withArrays: true));
                break;
            case ".csv":
                output.WriteText(ArraysWithSlices().WriteCsv);
                break;
            case ".npy":
                output.Write(ArraysWithSlices().WriteNpy);
                break;
            default:
                output.Write(ArraysWithSlices().WriteVti);
                break;
        }
    }

    public void WriteJson(Stream stream, IEnumerable<Probe> probes, bool withArrays) =>
        JsonOutput.Write(stream, json => WriteMembers(json, probes, withArrays));

    private static void WriteAxis(Utf8JsonWriter json, Axis axis)
    {
        json.WriteString("name", axis.Name);
        json.WriteReal("from", axis.From);
        json.WriteReal("to", axis.To);
        json.WriteNumber("nodes", axis.Nodes);
        json.WriteBoolean("periodic", axis.Periodic);
        if (axis.Values is { } values)
        {
            json.WriteReals("values", values);
        }
    }

    private static void WriteField(Utf8JsonWriter json, GridField field)
    {
        json.WriteString("name", field.Name);
        json.WriteReals("values", field.Values);
    }

    /// <summary>The slices' values follow those of time 0, so that a NumPy file stacks them.</summary>
    private GridArrays ArraysWithSlices()
    {
        GridArrays atStart = Arrays();
        if (Slices.Count == 0)
        {
            return atStart;
        }

        List<GridField> fields = [atStart.Fields[0]];
        fields.AddRange(Slices.Select(slice => new GridField(NameAt("value", slice.Time), slice.Values)));
        fields.AddRange(atStart.Fields.Skip(1));
        foreach (TimeSlice slice in Slices)
        {
            fields.AddRange(slice.Controls.Select(field => field with { Name = NameAt(field.Name, slice.Time) }));
        }

        return new GridArrays(atStart.Grid, fields) { MainFields = 1 + Slices.Count };
    }

    private void WriteMembers(Utf8JsonWriter json, IEnumerable<Probe> probes, bool withArrays)
    {
        json.WriteSummary(Run);
        if (Reading is not null)
        {
            json.WriteString("read", Reading);
        }

        foreach ((string name, _, double value) in Scalars)
        {
            json.WriteReal(name, value);
        }

        json.WriteGridError("ergodicConstantGridError", Study?.ErgodicConstant);
        json.WriteObjects("grid", Grid.Axes, axis => WriteAxis(json, axis));
        json.WriteObjects("at", probes, probe => probe.WriteMembers(json));
        MoreJson?.Invoke(json);
        if (withArrays)
        {
            json.WriteObjects("arrays", ArraysWithSlices().Fields, field => WriteField(json, field));
        }
    }
}
