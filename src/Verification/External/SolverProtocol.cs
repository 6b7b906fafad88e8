using System.Text.Json;
using StochasticGames.Finite;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.External;

/// <summary>The lines of JSON that pass between the gate and another solver (docs/validating.md).</summary>
internal static class SolverProtocol
{
    public static string Question(MarkovGame game, double tolerance) =>
        $"{{\"tolerance\":{Wording.Number(tolerance)},\"game\":{GameJson.Line(game)}}}";

    /// <exception cref="Mismatch">The line is not an answer.</exception>
    public static GameAnswer ParseAnswer(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            JsonElement answer = json.RootElement;
            double[] values = Numbers(answer.GetProperty("values"));
            return new GameAnswer(values) { Max = Strategy(answer, "max"), Min = Strategy(answer, "min") };
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new Mismatch($"The answer {Cause(line, error)}: {Wording.Quote(line)}");
        }
    }

    private static double[][]? Strategy(JsonElement answer, string player)
    {
        if (!answer.TryGetProperty(player, out JsonElement lists) || lists.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        return [.. lists.EnumerateArray().Select(Numbers)];
    }

    private static double[] Numbers(JsonElement list) =>
        [.. list.EnumerateArray().Select(number => number.GetDouble())];

    private static string Cause(string line, Exception error)
    {
        bool hasNaN = line.Contains("NaN", StringComparison.OrdinalIgnoreCase);
        if (hasNaN || line.Contains("Infinity", StringComparison.Ordinal))
        {
            return "holds NaN or an infinity";
        }

        if (line.Contains('\n', StringComparison.Ordinal))
        {
            return "is more than one line; messages belong on standard error";
        }

        if (error is JsonException)
        {
            return "is not JSON; messages belong on standard error";
        }

        return "is not of the form {\"values\": [numbers]}, "
            + "with a list of probabilities for each state under \"max\" and \"min\" if they are given";
    }
}
