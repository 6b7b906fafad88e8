using StochasticGames.Formats.Json;
using StochasticGames.Formats.Text;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>Reproduced cells as text, JSON or CSV.</summary>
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

        IEnumerable<string> tally = cells
            .CountBy(cell => cell.Verdict)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {Wording.Keyword(count.Key)}");
        text.WriteLine($"{cells.Count} cells: {string.Join(", ", tally)}".TrimEnd(' ', ':'));
        if (leftOut.Count > 0)
        {
            text.WriteLine($"Left out without --full: {string.Join("; ", leftOut)}");
        }
    }

    public static void WriteJson(List<Cell> cells, List<string> leftOut, Stream stream) =>
        JsonOutput.Write(stream, json =>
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

    public static void WriteCsv(List<Cell> cells, TextWriter csv)
    {
        csv.WriteLine("paper,table,row,column,printed,computed,verdict,note");
        foreach (Cell cell in cells)
        {
            string[] fields =
            [
                cell.Paper,
                cell.Table,
                CsvText.Name(cell.Row),
                CsvText.Name(cell.Column),
                cell.PrintedText,
                Wording.Number(cell.Computed),
                Wording.Keyword(cell.Verdict),
                CsvText.Name(cell.Note ?? ""),
            ];
            csv.WriteLine(string.Join(',', fields));
        }
    }

    private static void WriteTable(Cell[] cells, TextWriter text)
    {
        List<string> notes = Ledger.Notes(cells);
        var table = new TextTable(
            Heading.Words("row"),
            Heading.Words("column"),
            Heading.Numbers("printed"),
            Heading.Numbers("computed"),
            Heading.Words("verdict")
        );
        foreach (Cell cell in cells)
        {
            table.Add(cell.Row, cell.Column, cell.PrintedText, cell.ComputedText, Ledger.Mark(cell, notes));
        }

        table.Write(text);
        foreach ((int index, string note) in notes.Index())
        {
            text.WriteLine($"[{index + 1}] {note}");
        }
    }
}
