using System.Globalization;
using System.Text;

namespace StochasticGames.Cli;

/// <summary>The title of a column, and whether it holds numbers, which are aligned right.</summary>
internal sealed record Heading(string Title, bool IsNumeric)
{
    public static Heading Words(string title) => new(title, IsNumeric: false);

    public static Heading Numbers(string title) => new(title, IsNumeric: true);
}

/// <summary>Aligned columns of plain text.</summary>
internal sealed class TextTable(params Heading[] headings)
{
    /// <summary>A longer cell pushes its own row along, and not the whole column.</summary>
    private const int WidestColumn = 48;

    private readonly List<string[]> rows = [Array.ConvertAll(headings, heading => heading.Title)];

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, Wording.Printable));

    public void Write(TextWriter writer)
    {
        int[] widths = [.. Enumerable.Range(0, headings.Length).Select(ColumnWidth)];
        foreach (string[] row in rows)
        {
            string[] padded = new string[row.Length];
            for (int column = 0; column < row.Length; column++)
            {
                string padding = new(' ', Math.Max(0, widths[column] - Width(row[column])));
                padded[column] = headings[column].IsNumeric ? padding + row[column] : row[column] + padding;
            }

            writer.WriteLine(string.Join("  ", padded).TrimEnd());
        }
    }

    private static int Width(string text) => text.EnumerateRunes().Sum(Width);

    /// <summary>Columns on a terminal.</summary>
    private static int Width(Rune rune)
    {
        if (Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format)
        {
            return 0;
        }

        bool isEastAsian = rune.Value is (>= 0x2E80 and <= 0xD7A3) or (>= 0xFF01 and <= 0xFF60);
        bool isEmojiOrRareIdeograph = rune.Value is >= 0x1F300 and <= 0x3FFFF;
        return isEastAsian || isEmojiOrRareIdeograph ? 2 : 1;
    }

    private int ColumnWidth(int column)
    {
        int widest = 0;
        foreach (string[] row in rows)
        {
            int width = Width(row[column]);
            if (width <= WidestColumn)
            {
                widest = Math.Max(widest, width);
            }
        }

        return widest;
    }
}
