using StochasticGames.Formats.Json;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>Reproduced cells as text or JSON.</summary>
internal static class CellOutput
{
    public static void WriteText(List<Cell> cells, List<string> leftOut, TextWriter text)
    {
        foreach (IGrouping<string, Cell> paper in cells.GroupBy(cell => cell.Paper))
        {
            text.WriteLine(Paper.All.Single(candidate => candidate.Name == paper.Key).Citation);
            foreach (IGrouping<string, Cell> group in paper.GroupBy(cell => cell.Table))
            {
                text.WriteLine($"\n{paper.Key}/{group.Key}");
                WriteTable([.. group], text);
            }

            text.WriteLine();
        }

        IEnumerable<string> tally = cells.CountBy(cell => cell.Verdict).OrderBy(count => count.Key).Select(count => $"{count.Value} {Wording.Keyword(count.Key)}");
        text.WriteLine($"{cells.Count} cells: {string.Join(", ", tally)}".TrimEnd(' ', ':'));
        if (leftOut.Count > 0)
        {
            text.WriteLine($"Left out without --full: {string.Join("; ", leftOut)}");
        }
    }

    public static void WriteJson(List<Cell> cells, List<string> leftOut, Stream stream) => JsonOutput.Write(stream, json =>
    {
        json.WriteNumber("formatVersion", JsonOutput.FormatVersion);
        json.WriteObjects("cells", cells, cell =>
        {
            json.WriteString("paper", cell.Paper);
            json.WriteString("table", cell.Table);
            json.WriteString("row", cell.Row);
            json.WriteString("column", cell.Column);
            json.WriteReal("printed", cell.Printed?.Value);
            json.WriteReal("computed", cell.Computed);
            json.WriteString("verdict", Wording.Keyword(cell.Verdict));
            json.WriteString("note", cell.Note ?? "");
        });
        json.WriteStartArray("leftOut");
        leftOut.ForEach(json.WriteStringValue);
        json.WriteEndArray();
    });

    /// <summary>Notes repeat, so they stand once under the table.</summary>
    private static void WriteTable(Cell[] cells, TextWriter text)
    {
        List<string> notes = [.. cells.Select(cell => cell.Note).OfType<string>().Distinct()];
        var table = new TextTable("row", "column", ">printed", ">computed", "verdict");
        foreach (Cell cell in cells)
        {
            string mark = cell.Note is null ? "" : $" [{notes.IndexOf(cell.Note) + 1}]";
            table.Add(cell.Row, cell.Column, cell.Printed?.Text ?? "", Wording.Nearest(cell.Computed, ShownDigits(cell)), Wording.Keyword(cell.Verdict) + mark);
        }

        table.Write(text);
        foreach ((int index, string note) in notes.Index())
        {
            text.WriteLine($"[{index + 1}] {note}");
        }
    }

    /// <summary>One digit more than the print has.</summary>
    private static int ShownDigits(Cell cell) => Math.Max(4, 1 + (cell.Printed?.Text.Split('e')[0].TrimStart('0', '.').Count(char.IsAsciiDigit) ?? 5));
}
