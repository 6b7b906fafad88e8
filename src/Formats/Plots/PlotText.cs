using System.Globalization;
using System.Text;

namespace StochasticGames.Formats.Plots;

/// <summary>How numbers and users' names appear in a plot.</summary>
internal static class PlotText
{
    // Outside this range a tick is written with an exponent.
    private const double SmallestPlainTick = 0.001;
    private const double PlainTicksBelow = 100_000;

    private const char ZeroWidthSpace = '\u200B';

    public static string Tick(double value)
    {
        bool isPlain = value == 0 || Math.Abs(value) is >= SmallestPlainTick and < PlainTicksBelow;
        return value.ToString(isPlain ? "0.######" : "0.###e0", CultureInfo.InvariantCulture);
    }

    /// <summary>A text that OxyPlot shows as it is written; null for an empty one, which then takes no room.</summary>
    public static string? Literal(string text)
    {
        if (text.Length == 0)
        {
            return null;
        }

        var literal = new StringBuilder();
        foreach (Rune rune in Wording.Printable(text).EnumerateRunes())
        {
            // OxyPlot would take ^{ and _{ for superscripts and subscripts.
            if (rune.Value == '{')
            {
                literal.Append(ZeroWidthSpace);
            }

            bool isForbiddenInXml = rune.Value is 0xFFFE or 0xFFFF;
            Rune shown = isForbiddenInXml ? Rune.ReplacementChar : rune;
            literal.Append(shown.ToString());
        }

        return literal.ToString();
    }
}
