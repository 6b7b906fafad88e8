using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads an array from a table of numbers alone. The row is the first index and the column the second. One row or one
/// column is an array with one index.
/// <code>
/// 1.0,1.5,1.0
/// 2.0,2.5,2.0
/// </code>
/// </summary>
internal static class CsvArray
{
    private const string NumbersAlone =
        "an array holds numbers alone, without names or coordinates (in pandas: header=False, index=False)";

    /// <summary>How pandas writes a missing number that is alone on its line.</summary>
    private const string EmptyQuotes = "\"\"";

    /// <summary>How programs write a missing number, in lower case.</summary>
    private static readonly string[] Missing = ["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none"];

    public static ArrayFile Read(string path, InputFile file)
    {
        List<TableCell[]> rows = TableCells.Read(file, "an array", isTitle: cell => NumberIn(cell) is null);
        bool isColumn = rows.TrueForAll(row => row.Length == 1);
        if (isColumn && rows is [[var title], ..] && NumberIn(title) is null && char.IsLetter(title.Text[0]))
        {
            rows.RemoveAt(0);
        }

        if (rows.Count == 0)
        {
            throw new InvalidInputException("it holds no numbers");
        }

        double[] numbers = [.. rows.SelectMany(row => row).Select(Number)];
        RefuseNumberedColumns(rows);
        RefuseRaggedRows(rows);
        RefuseBlankRows(rows);
        RefuseBlankEdges(file);

        int[] shape = isColumn || rows.Count == 1 ? [numbers.Length] : [rows.Count, rows[0].Length];
        return new ArrayFile(path, shape, numbers);
    }

    /// <summary>What is not finite is kept, to be refused with its point. Null for a word.</summary>
    private static double? NumberIn(TableCell cell) =>
        cell.Number
        ?? cell.Text.ToLowerInvariant() switch
        {
            "inf" or "infinity" => double.PositiveInfinity,
            "-inf" or "-infinity" => double.NegativeInfinity,
            string text when Missing.Contains(text) => double.NaN,
            _ => null,
        };

    private static double Number(TableCell cell) =>
        NumberIn(cell) ?? throw cell.Refusal($"{Wording.Quote(cell.Text)} is not a number; {NumbersAlone}");

    /// <summary>
    /// A data frame calls its columns 0, 1, 2 and so on. They show by a blank corner, or by having no decimal marks
    /// where all else has.
    /// </summary>
    private static void RefuseNumberedColumns(List<TableCell[]> rows)
    {
        TableCell[] first = rows[0];
        bool hasBlankCorner = first[0].IsBlank;
        IEnumerable<TableCell> titles = first.Skip(hasBlankCorner ? 1 : 0);
        bool countsUp = titles.Index().All(title => title.Item.Number == title.Index && !HasDecimals(title.Item));
        bool standsOut = rows.Count > 1 && rows.Skip(1).All(row => row.All(HasDecimals));
        if (countsUp && (hasBlankCorner || standsOut))
        {
            throw first[0]
                .Refusal($"this row looks like the columns' numbers; {NumbersAlone}. If it is data, write 0 as 0.0");
        }
    }

    private static bool HasDecimals(TableCell cell) => cell.Text.AsSpan().ContainsAny(".,eE");

    private static void RefuseRaggedRows(List<TableCell[]> rows)
    {
        if (rows.Find(row => row.Length != rows[0].Length) is { } odd)
        {
            throw new InvalidInputException(
                $"this row has {Wording.Counted(odd.Length, "number")}, but the first has {rows[0].Length}",
                line: odd[0].Line
            );
        }
    }

    /// <summary>To skip a row of missing numbers would move all the others. Double spacing is no such row.</summary>
    private static void RefuseBlankRows(List<TableCell[]> rows)
    {
        int[] gaps = [.. rows.Zip(rows.Skip(1), (row, next) => next[0].Line - row[0].Line)];
        int spacing = gaps.DefaultIfEmpty().Min();
        int wide = Array.FindIndex(gaps, gap => gap > spacing);
        if (wide >= 0)
        {
            throw new InvalidInputException("this row of the array has no numbers", line: rows[wide][0].Line + spacing);
        }
    }

    /// <summary>A table is read without its margins, but a blank edge of an array is part of the box.</summary>
    private static void RefuseBlankEdges(InputFile file)
    {
        using StreamReader reader = file.Open();
        for (int line = 1; reader.ReadLine() is { } text; line++)
        {
            if (text is EmptyQuotes or [',' or ';', ..] or [not '#', .., ',' or ';'])
            {
                throw new InvalidInputException("a number is missing at the start or the end of this line", line: line);
            }
        }
    }
}
