using System.Text.Json;
using StochasticGames.Finite;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.External;

/// <summary>The lines of JSON that pass between the gate and another solver (docs/validating.md).</summary>
internal static class SolverProtocol
{
    private const int LongestReason = 200;

    public static string Question(MarkovGame game, double tolerance) =>
        $"{{\"tolerance\":{Wording.Number(tolerance)},\"game\":{GameJson.Line(game)}}}";

    /// <exception cref="Mismatch">The line is not an answer.</exception>
    /// <exception cref="NotSupportedException">The solver declines the case.</exception>
    public static GameAnswer ParseAnswer(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            return Answer(json.RootElement);
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new Mismatch($"The answer {Cause(line, error)}: {Wording.Quote(line)}") { HasNoAnswer = true };
        }
    }

    private static GameAnswer Answer(JsonElement answer)
    {
        JsonElement? values = Member(answer, "values");
        if (values is null && Member(answer, "unsupported") is { } why)
        {
            string reason = why.ValueKind == JsonValueKind.String ? why.GetString()! : why.GetRawText();
            throw new NotSupportedException(Wording.Printable(reason[..Math.Min(reason.Length, LongestReason)]));
        }

        var parsed = new GameAnswer(values is { } list ? Numbers(list) : [])
        {
            Gain = Gain(answer),
            Max = Strategy(answer, "max"),
            Min = Strategy(answer, "min"),
        };
        bool isEmpty = values is null && parsed is { Gain: null, Max: null, Min: null };
        return isEmpty ? throw new KeyNotFoundException() : parsed;
    }

    private static JsonElement? Member(JsonElement answer, string name) =>
        answer.TryGetProperty(name, out JsonElement member) && member.ValueKind != JsonValueKind.Null ? member : null;

    /// <summary>
    /// A number, or an object with a <c>value</c> as in a result file. Anything else is not ours to read.
    /// </summary>
    private static double? Gain(JsonElement answer)
    {
        JsonElement? gain = Member(answer, "gain");
        if (gain is { ValueKind: JsonValueKind.Object } bounds)
        {
            gain = Member(bounds, "value");
        }

        return gain is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;
    }

    private static double[][]? Strategy(JsonElement answer, string player) =>
        Member(answer, player) is { } lists ? [.. lists.EnumerateArray().Select(Numbers)] : null;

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

        return "is not of the form {\"values\": [numbers]}, or a list of probabilities for each state under \"max\" "
            + "and \"min\", or {\"unsupported\": \"why\"}";
    }
}
