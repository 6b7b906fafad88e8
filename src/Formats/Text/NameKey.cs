using System.Globalization;
using System.Runtime.CompilerServices;

namespace StochasticGames.Formats.Text;

/// <summary>
/// What is left of a name without the differences that a person would overlook: "Very Old" and "very_old" have one key.
/// </summary>
internal static class NameKey
{
    /// <summary>Nobody types a longer name, and it is its own key.</summary>
    private const int LongestName = 200;

    /// <summary>A computed state such as 0.30000000000000004 is 0.3 to this many digits.</summary>
    private const int NumberDigits = 12;

    // The tool runs without the system's Unicode tables, so string.Normalize does nothing in it.
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûüýÿāăąćĉċčďēĕėęěĝğġģĥĩīĭįĵķĺļľńņňōŏőŕŗřśŝşšţťũūŭůűųŵŷźżž";
    private const string Unaccented =
        "aaaaaaceeeeiiiinooooouuuuyyaaaccccdeeeeegggghiiiijklllnnnooorrrssssttuuuuuuwyzzz";

    public static string Of(string name) => new(Of(name, stackalloc char[LongestName]));

    /// <summary>The hash code of the key, which costs no memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Hash(string name) => string.GetHashCode(Of(name, stackalloc char[LongestName]));

    /// <summary>
    /// Of two names with one key, those that are pictures of a board, such as "X_O" and "_XO", differ on purpose.
    /// </summary>
    public static bool DifferInLayout(string a, string b)
    {
        if (a.Length != b.Length || Number(a) is not null)
        {
            return false;
        }

        return Enumerable.Range(0, a.Length).Any(i => IsFiller(a, i) != IsFiller(b, i));
    }

    public static bool IsDigits(ReadOnlySpan<char> name) => !name.ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// The digits of a whole number as pandas, NumPy or R write one from a column of floats: 1.0, 1.000e+00 or 1e+05.
    /// </summary>
    public static string? WholeNumber(string name)
    {
        // Below this a double holds every whole number, and prints it without an exponent.
        const double largestExact = 1e15;
        bool isFloat = name.AsSpan().ContainsAny('.', ',') || name.Contains("e+", StringComparison.OrdinalIgnoreCase);
        if (!isFloat || Number(name) is not { } number)
        {
            return null;
        }

        return double.IsInteger(number) && Math.Abs(number) < largestExact ? Wording.Number(number) : null;
    }

    /// <summary>Whether a character only parts words, or cannot be seen.</summary>
    public static bool IsFiller(string name, int i)
    {
        char c = name[i];
        if (char.IsAsciiLetterOrDigit(c))
        {
            return false;
        }

        return c switch
        {
            '_' or '"' => true,
            '-' => IsAt(name, i - 1, char.IsLetter) && IsAt(name, i + 1, char.IsLetter),
            '.' => IsAt(name, i - 1, char.IsLetter),
            _ => char.IsWhiteSpace(c)
                || char.GetUnicodeCategory(c)
                    is UnicodeCategory.Format
                        or UnicodeCategory.Control
                        or UnicodeCategory.NonSpacingMark,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<char> Of(string name, Span<char> key)
    {
        if (name.Length > LongestName || IsDigits(name))
        {
            return name;
        }

        if (Number(name) is { } number)
        {
            return double.IsInteger(number) ? Wording.Number(number) : Wording.Nearest(number, NumberDigits);
        }

        int length = 0;
        for (int i = 0; i < name.Length; i++)
        {
            if (!IsFiller(name, i))
            {
                key[length++] = LowerAndUnaccented(name[i]);
            }
            else if (length > 0 && char.IsDigit(key[length - 1]) && IsAt(name, i + 1, char.IsDigit))
            {
                // "1 23" is not "12 3".
                key[length++] = '_';
            }
        }

        return key[..length];
    }

    private static double? Number(string name)
    {
        if (name is not [(>= '0' and <= '9') or '-' or '+' or '.' or NumberText.TypesetMinus, ..] || name.Contains('_'))
        {
            return null;
        }

        string text = name.Replace(',', '.').Replace(NumberText.TypesetMinus, '-');
        const NumberStyles style = NumberStyles.Float;
        if (!double.TryParse(text, style, CultureInfo.InvariantCulture, out double number) || !double.IsFinite(number))
        {
            return null;
        }

        // "1,10" is more often a pair of coordinates than the number 1.1.
        bool isPair = name.Contains(',') && name.EndsWith('0') && !double.IsInteger(number);
        return isPair ? null : number;
    }

    /// <summary>macOS writes an accent as a character of its own, which is a filler. Windows does not.</summary>
    private static char LowerAndUnaccented(char c)
    {
        char lower = char.ToLowerInvariant(c);
        if (char.IsAscii(lower))
        {
            return lower;
        }

        int accented = Accented.IndexOf(lower, StringComparison.Ordinal);
        return accented < 0 ? lower : Unaccented[accented];
    }

    private static bool IsAt(string name, int i, Func<char, bool> test) => i >= 0 && i < name.Length && test(name[i]);
}
