using System.Buffers;
using System.Globalization;

namespace StochasticGames.Formats.Text;

/// <summary>Fields of the CSV files that are written.</summary>
internal static class CsvText
{
    /// <summary>Each separator that a reader may guess, quotes and line ends.</summary>
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t\"\r\n");

    /// <summary>
    /// Quotes a name where CSV needs it, and puts an apostrophe before one that a spreadsheet would run.
    /// </summary>
    public static string Name(string name)
    {
        string text = CouldRunAsFormula(name) ? "'" + name : name;
        if (!NeedsQuotes(text))
        {
            return text;
        }

        string escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    private static bool CouldRunAsFormula(string name)
    {
        if (name is ['\t' or '\r', ..])
        {
            return true;
        }

        bool beginsLikeOne = name.TrimStart() is ['=' or '+' or '-' or '@', ..];
        return beginsLikeOne && !double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
    }

    private static bool NeedsQuotes(string text) => text.AsSpan().ContainsAny(Special) || text != text.Trim();
}
