using System.Globalization;
using System.Text;

namespace StochasticGames;

/// <summary>How numbers and users' names appear in messages.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Number(double x) => (x + 0.0).ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Quote(string name) =>
        $"'{Printable(name.Length > LongestQuote ? name[..LongestQuote] + "…" : name)}'";

    /// <summary>Spells out the characters that would steer a terminal.</summary>
    public static string Printable(string text)
    {
        if (!text.Any(Steers))
        {
            return text;
        }

        var result = new StringBuilder();
        foreach (char c in text)
        {
            result.Append(Steers(c) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : c.ToString());
        }

        return result.ToString();
    }

    /// <summary>A member of an enumeration as files and the command line spell it: <c>max-first</c>.</summary>
    public static string Keyword<T>(T value)
        where T : struct, Enum =>
        string.Concat(value.ToString().Select((c, i) => (char.IsUpper(c) && i > 0 ? "-" : "") + char.ToLowerInvariant(c)));

    private static bool Steers(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
