using StochasticGames.Finite;

namespace StochasticGames.Formats.Text;

/// <summary>Reads a table of numbers that has no header, without the titles, comments and margins around it.</summary>
internal static class TableCells
{
    /// <summary>
    /// In the order in which they are tried: a comma may be decimal, and a space may only follow another.
    /// </summary>
    private const string Delimiters = "\t;|, ";

    /// <summary>The delimiter and the number of columns are taken from this many lines.</summary>
    private const int LinesLookedAt = 100;

    /// <param name="file">The text.</param>
    /// <param name="what">What the table is, for a refusal.</param>
    /// <param name="isTitle">Whether a cell that is alone on its line above the table may be left out.</param>
    public static List<TableCell[]> Read(InputFile file, string what, Predicate<TableCell> isTitle)
    {
        TableHeader layout = Layout(file);
        List<TableCell[]> rows = [];
        long count = 0;
        using var reader = new TableReader(file, layout);
        while (reader.MoveNext())
        {
            TableCell[] row = Row(reader, layout);
            count += row.Length;
            if (count > Limits.ImpliedEntries)
            {
                throw reader.Refusal($"{what} may have at most {Limits.ImpliedEntries} entries");
            }

            if (row.Length > 0 && !IsComment(row[0].Text))
            {
                rows.Add(row);
            }
        }

        return WithoutMargin(WithoutTitles(rows, isTitle));
    }

    private static bool IsComment(string text) => text.StartsWith("# ", StringComparison.Ordinal) || text == "#";

    /// <summary>The last line that is looked at is a row of numbers, whatever stands above the table.</summary>
    private static TableHeader Layout(InputFile file)
    {
        List<string> lines = [];
        using (StreamReader reader = file.Open())
        {
            while (lines.Count < LinesLookedAt && reader.ReadLine() is { } line)
            {
                lines.Add(line);
            }
        }

        string last = lines.FindLast(line => line.Any(char.IsAsciiDigit) && !IsComment(line))?.Trim(' ') ?? "";
        char delimiter = Delimiters.FirstOrDefault(last.Contains, ',');
        int columns = 1 + lines.DefaultIfEmpty("").Max(line => line.Count(delimiter));
        return new TableHeader(
            Line: 0,
            delimiter,
            [.. Enumerable.Range(1, columns).Select(GameNames.Numbered)],
            Known: 0
        );
    }

    /// <summary>Without the blank fields at its end, or if spaces part them, without any.</summary>
    private static TableCell[] Row(TableReader reader, TableHeader layout)
    {
        List<TableCell> cells = [];
        for (int column = 0; column < layout.Titles.Length; column++)
        {
            string text = reader.Field(column).Trim(InputFile.DosEndMark).ToString();
            bool isNumber = text.Length > 0 && reader.TryNumber(column, out double value) && double.IsFinite(value);
            if (text.Length > 0 || layout.Delimiter != ' ')
            {
                cells.Add(new TableCell(text, isNumber ? reader.Number(column) : null, reader.Line, column + 1));
            }
        }

        return [.. cells[..(cells.FindLastIndex(cell => !cell.IsBlank) + 1)]];
    }

    /// <summary>A title is a text alone on its line, above rows of several fields.</summary>
    private static List<TableCell[]> WithoutTitles(List<TableCell[]> rows, Predicate<TableCell> isTitle)
    {
        bool isWide = rows is [.., var last] && last.Count(cell => !cell.IsBlank) > 1;
        return isWide ? [.. rows.SkipWhile(row => row is [var only] && isTitle(only))] : rows;
    }

    private static List<TableCell[]> WithoutMargin(List<TableCell[]> rows)
    {
        int margin = rows.Select(row => Array.FindIndex(row, cell => !cell.IsBlank)).DefaultIfEmpty().Min();
        return margin == 0 ? rows : rows.ConvertAll(row => row[margin..]);
    }
}
