using System.Text.Json;
using StochasticGames.Formats.Json;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>The solution at one point.</summary>
internal sealed record Probe(double[] Point, double Value)
{
    public IReadOnlyList<(string Name, double Value)> Control { get; init; } = [];

    public double? Density { get; init; }

    /// <summary>The grid's error in the value; null if it was not asked for.</summary>
    public GridError? GridError { get; init; }

    public GridError? DensityGridError { get; init; }

    /// <summary>A word on what happens here, under its JSON name.</summary>
    public (string Name, string Word)? State { get; init; }

    /// <summary>Min-max less max-min, if it was asked for and there is a choice.</summary>
    public double? IsaacsGap { get; init; }

    /// <summary>The values at the kept times of a problem with a horizon.</summary>
    public IReadOnlyList<(double Time, double Value)> Later { get; init; } = [];

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteReals("point", Point);
        json.WriteReal("value", Value);
        json.WriteGridError("gridError", GridError);
        if (Density is not null)
        {
            json.WriteReal("density", Density);
            json.WriteGridError("densityGridError", DensityGridError);
        }

        if (Control.Count > 0)
        {
            json.WriteMap("control", Control);
        }

        if (State is { } state)
        {
            json.WriteString(state.Name, state.Word);
        }

        if (IsaacsGap is { } gap)
        {
            json.WriteStartObject("isaacs");
            json.WriteBoolean("pure", gap == 0);
            json.WriteReal("gap", gap);
            json.WriteEndObject();
        }

        if (Later.Count > 0)
        {
            json.WriteObjects("times", Later, later =>
            {
                json.WriteReal("time", later.Time);
                json.WriteReal("value", later.Value);
            });
        }
    }
}
