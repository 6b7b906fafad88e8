using System.Text;
using System.Text.Json;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Json;

/// <summary>
/// Well-formed JSON text whose values know their line and column, which <see cref="JsonDocument"/>'s do not.
/// </summary>
internal sealed class JsonSource
{
    private const int MostMegabytes = 1000;
    private const int MostDepth = 32;

    private static readonly JsonReaderOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = MostDepth,
    };

    private readonly byte[] bytes;
    private readonly List<int> lineStarts = [0];

    public JsonSource(InputFile file)
    {
        string text = file.ReadAll(MostMegabytes).TrimEnd(InputFile.DosEndMark);

        // Carriage returns end the lines only of a text that has no line feed.
        bytes = Encoding.UTF8.GetBytes(text.Contains('\n', StringComparison.Ordinal) ? text : text.Replace('\r', '\n'));
        FindLineStarts();
        try
        {
            Utf8JsonReader reader = ReaderAt(0);
            reader.Read();
            Root = new JsonValue(this, (int)reader.TokenStartIndex);

            // These throw if the value is not well formed, or if anything follows it.
            reader.Skip();
            reader.Read();
        }
        catch (JsonException e)
        {
            int offset = OffsetOf(e);
            throw Refusal(offset, $"this is not valid JSON: {Explained(e, offset)}");
        }
    }

    public JsonValue Root { get; }

    public byte this[int offset] => bytes[offset];

    public Utf8JsonReader ReaderAt(int offset) => new(bytes.AsSpan(offset), Lenient);

    /// <summary>The line of a byte, counted from 1: the number of lines that start at or before it.</summary>
    public int Line(int offset)
    {
        int found = lineStarts.BinarySearch(offset);
        return found >= 0 ? found + 1 : ~found;
    }

    public InvalidInputException Refusal(int offset, string cause)
    {
        int line = Line(offset);
        int lineStart = lineStarts[line - 1];
        int column = Encoding.UTF8.GetCharCount(bytes.AsSpan(lineStart..offset)) + 1;
        return new InvalidInputException(cause, line: line, column: column);
    }

    private void FindLineStarts()
    {
        int lineEnd = Array.IndexOf(bytes, (byte)'\n');
        while (lineEnd >= 0)
        {
            lineStarts.Add(lineEnd + 1);
            lineEnd = Array.IndexOf(bytes, (byte)'\n', lineEnd + 1);
        }
    }

    private int OffsetOf(JsonException error)
    {
        int linesBefore = (int)Math.Min(error.LineNumber ?? 0, lineStarts.Count - 1);
        int bytesBefore = (int)(error.BytePositionInLine ?? 0);
        return Math.Min(bytes.Length, lineStarts[linesBefore] + bytesBefore);
    }

    private string Explained(JsonException error, int offset)
    {
        ReadOnlySpan<byte> rest = bytes.AsSpan(offset);
        if (rest.IsEmpty)
        {
            return "the text ends too early";
        }

        if (rest.StartsWith("NaN"u8))
        {
            return "NaN is not a number that a model can hold";
        }

        if (rest.StartsWith("Inf"u8))
        {
            return "Infinity is not a number that a model can hold";
        }

        if (rest.StartsWith("“"u8) || rest.StartsWith("”"u8) || rest.StartsWith("'"u8))
        {
            return "text needs straight double quotes";
        }

        string withoutPlace = error.Message.Split(" LineNumber:")[0];
        return Wording.Printable(withoutPlace.TrimEnd('.'));
    }
}
