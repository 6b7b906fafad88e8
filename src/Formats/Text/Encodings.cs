using System.Globalization;
using System.Text;

namespace StochasticGames.Formats.Text;

/// <summary>Finds the encoding of a text, from its first bytes or by name.</summary>
internal static class Encodings
{
    /// <summary>The longest byte-order mark, that of UTF-32.</summary>
    public const int LongestMark = 4;

    /// <summary>It throws <see cref="DecoderFallbackException"/> at bytes that are not UTF-8.</summary>
    public static Encoding StrictUtf8 { get; } =
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <param name="head">The first <see cref="LongestMark"/> bytes, or all of a shorter file.</param>
    /// <param name="unmarked">The encoding to take if they show none.</param>
    public static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head, Encoding unmarked) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [0xEF, 0xBB, 0xBF, ..] => (StrictUtf8, 3),

            // UTF-16 without a mark: every other byte of an ASCII text is 0.
            [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
            _ => (unmarked, 0),
        };

    /// <summary>A code page, given as "windows-1251", "cp1251" or "1251".</summary>
    public static Encoding Named(string name)
    {
        try
        {
            string digits = name.Replace("cp", "", StringComparison.OrdinalIgnoreCase);
            Encoding? legacy = int.TryParse(digits, CultureInfo.InvariantCulture, out int page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name);
            return legacy ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException($"--encoding: there is no code page {Wording.Quote(name)}");
        }
    }
}
