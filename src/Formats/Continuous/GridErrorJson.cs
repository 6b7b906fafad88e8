using System.Text.Json;
using StochasticGames.Formats.Json;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>How an estimate of the grid's error appears in JSON.</summary>
internal static class GridErrorJson
{
    /// <summary>
    /// Writes the estimate, or null with its reason beside it. Nothing is written where none was asked for.
    /// </summary>
    public static void WriteGridError(this Utf8JsonWriter json, string name, GridError? error)
    {
        if (error is null)
        {
            return;
        }

        json.WriteReal(name, error.Estimate);
        if (error.Reason is not null)
        {
            json.WriteString(name + "Reason", error.Reason);
        }
    }
}
