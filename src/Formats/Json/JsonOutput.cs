using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace StochasticGames.Formats.Json;

/// <summary>How all JSON is written.</summary>
internal static class JsonOutput
{
    public const int FormatVersion = 1;

    /// <summary>
    /// The writer keeps all that it has not flushed, so a large result goes out in pieces of this size.
    /// </summary>
    private const int MostBytesPending = 1 << 16;

    /// <summary>Writes one object, and a line end after it.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> members)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>JSON has no infinity, so that is written as text.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not { } x)
        {
            json.WriteNull(name);
        }
        else if (double.IsFinite(x))
        {
            // Adding 0 turns −0 into 0.
            json.WriteNumber(name, x + 0.0);
        }
        else
        {
            json.WriteString(name, Wording.Number(x));
        }
    }

    public static void WriteReals(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double x in values)
        {
            string text = Wording.Number(x);
            json.WriteRawValue(double.IsFinite(x) ? text : $"\"{text}\"", skipInputValidation: true);
            FlushIfFull(json);
        }

        json.WriteEndArray();
    }

    public static void WriteMap(this Utf8JsonWriter json, string name, IEnumerable<(string Key, double Value)> entries)
    {
        json.WriteStartObject(name);
        foreach ((string key, double value) in entries)
        {
            json.WriteReal(key, value);
        }

        json.WriteEndObject();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
            FlushIfFull(json);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes nothing if there are none.</summary>
    public static void WriteWarnings(this Utf8JsonWriter json, IReadOnlyList<string> warnings)
    {
        if (warnings.Count == 0)
        {
            return;
        }

        json.WriteStartArray("warnings");
        foreach (string warning in warnings)
        {
            json.WriteStringValue(warning);
        }

        json.WriteEndArray();
    }

    /// <summary>The members that every family's result begins with.</summary>
    public static void WriteSummary(this Utf8JsonWriter json, RunSummary run)
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("status", run.Status);
        if (run.Reason is not null)
        {
            json.WriteString("reason", run.Reason);
        }

        json.WriteString("engine", run.Engine);
        json.WriteString("method", run.Method);
        json.WriteNumber("iterations", run.Iterations);
        json.WriteReal("residual", run.Residual);
        json.WriteNumber("seconds", run.Seconds);
    }

    private static void FlushIfFull(Utf8JsonWriter json)
    {
        if (json.BytesPending > MostBytesPending)
        {
            json.Flush();
        }
    }
}
