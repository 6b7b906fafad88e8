using System.Globalization;
using System.Text;

namespace StochasticGames;

/// <summary>How numbers and users' names appear in messages.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>A short number that is further from 0 than any subnormal double.</summary>
    private const double BeyondSubnormals = 1e-307;

    public static string Number(double x) => (x + 0.0).ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Nearest(double x, int digits) =>
        (x + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Rounds down, so that a printed lower bound is still one.</summary>
    public static string Down(double x, int digits) => Rounded(x, digits, awayFromZero: x < 0);

    /// <summary>Rounds up, so that a printed upper bound is still one.</summary>
    public static string Up(double x, int digits) => Rounded(x, digits, awayFromZero: x > 0);

    /// <summary>"1 law" or "3 laws".</summary>
    public static string Counted(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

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
        where T : struct, Enum
    {
        var keyword = new StringBuilder();
        foreach (char c in value.ToString())
        {
            if (char.IsUpper(c) && keyword.Length > 0)
            {
                keyword.Append('-');
            }

            keyword.Append(char.ToLowerInvariant(c));
        }

        return keyword.ToString();
    }

    private static string Rounded(double x, int digits, bool awayFromZero)
    {
        if (x == 0 || !double.IsFinite(x))
        {
            return Nearest(x, digits);
        }

        if (double.IsSubnormal(x))
        {
            return Nearest(awayFromZero ? Math.CopySign(BeyondSubnormals, x) : 0, digits);
        }

        // A double has at most 767 significant digits, so this is its exact value.
        string[] exact = Math.Abs(x).ToString("E767", CultureInfo.InvariantCulture).Split('E');
        string allDigits = exact[0].Replace(".", "", StringComparison.Ordinal);
        int exponent = int.Parse(exact[1], CultureInfo.InvariantCulture);

        long kept = long.Parse(allDigits.AsSpan(0, digits), CultureInfo.InvariantCulture);
        if (awayFromZero && allDigits.AsSpan(digits).ContainsAnyExcept('0'))
        {
            kept++;
        }

        string text = string.Create(CultureInfo.InvariantCulture, $"{kept}e{exponent - digits + 1}");
        return Nearest(Math.Sign(x) * double.Parse(text, CultureInfo.InvariantCulture), digits);
    }

    /// <summary>Control characters, line separators, and the marks that change the direction of text.</summary>
    private static bool Steers(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
