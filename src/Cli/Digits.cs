using System.Globalization;

namespace StochasticGames.Cli;

/// <summary>Numbers shortened for reading.</summary>
internal static class Digits
{
    public static string Nearest(double x, int digits) => (x + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Rounds down (−1) or up (1), so that a printed bound is still a bound.</summary>
    public static string Outward(double x, int digits, int direction)
    {
        if (!double.IsNormal(x))
        {
            return Nearest(x == 0 || !double.IsFinite(x) ? x : direction * x < 0 ? 0 : direction * 1e-307, digits);
        }

        // A double has at most 767 significant digits, so this is its exact value.
        string[] exact = Math.Abs(x).ToString("E767", CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal).Split('E');
        bool away = direction * x > 0 && exact[0].AsSpan(digits).ContainsAnyExcept('0');
        long kept = long.Parse(exact[0].AsSpan(0, digits), CultureInfo.InvariantCulture) + (away ? 1 : 0);
        string text = string.Create(CultureInfo.InvariantCulture, $"{kept}e{int.Parse(exact[1], CultureInfo.InvariantCulture) - digits + 1}");
        return Nearest(Math.Sign(x) * double.Parse(text, CultureInfo.InvariantCulture), digits);
    }
}
