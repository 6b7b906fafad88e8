using Markdig;
using StochasticGames.Papers;
using static System.Net.WebUtility;

namespace StochasticGames.Cli.Reproduce;

/// <summary>
/// The ledger as one page that needs no other file, with each table in the shape that its paper gives it.
/// </summary>
internal static class HtmlLedger
{
    private static readonly MarkdownPipeline Prose = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .DisableHtml()
        .Build();

    public static void Write(Ledger ledger, TextWriter html)
    {
        html.WriteLine(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>StochasticGames: the papers' numbers against ours</title>
            <style>{StyleSheet()}</style>
            {Markdown.ToHtml(MarkdownLedger.Opening(ledger), Prose)}
            <p>In each cell the printed number stands above ours.</p>
            """
        );
        foreach (Paper paper in ledger.Papers)
        {
            html.WriteLine($"<h2 id=\"{paper.Name}\">{HtmlEncode(paper.Citation)}</h2>");
            html.WriteLine(Markdown.ToHtml(paper.Notes, Prose));
            foreach (IGrouping<string, Cell> table in ledger.Tables(paper))
            {
                html.WriteLine($"<h3>{HtmlEncode(Ledger.Title(table))}</h3>");
                html.WriteLine($"<p><code>{HtmlEncode(ledger.Command(paper, table.Key))}</code></p>");
                WriteTable([.. table], html);
            }

            foreach (Picture picture in ledger.PicturesOf(paper))
            {
                string name = HtmlEncode(picture.Name);
                html.WriteLine($"<h3>{name}, redrawn</h3>");
                html.WriteLine(
                    $"<img alt=\"{name}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(picture.Svg)}\">"
                );
            }
        }

        html.WriteLine("</html>");
    }

    private static string StyleSheet()
    {
        Stream resource = typeof(HtmlLedger).Assembly.GetManifestResourceStream(typeof(HtmlLedger), "report.css")!;
        using var reader = new StreamReader(resource);
        return reader.ReadToEnd();
    }

    /// <summary>The judged cells, then the times folded away, then the notes.</summary>
    private static void WriteTable(List<Cell> cells, TextWriter html)
    {
        List<string> notes = Ledger.Notes(cells);
        WriteGrid(cells.FindAll(cell => cell.Verdict != Verdict.Timing), notes, html);
        html.WriteLine();

        List<Cell> times = cells.FindAll(cell => cell.Verdict == Verdict.Timing);
        if (times.Count > 0)
        {
            html.Write("<details><summary>Times</summary>");
            WriteGrid(times, notes, html);
            html.Write("</details>");
        }

        html.WriteLine();
        if (notes.Count > 0)
        {
            html.Write($"<ol>{string.Concat(notes.Select(note => $"<li>{HtmlEncode(note)}</li>"))}</ol>");
        }

        html.WriteLine();
    }

    private static void WriteGrid(List<Cell> cells, List<string> notes, TextWriter html)
    {
        string[] columns = [.. cells.Select(cell => cell.Column).Distinct()];
        html.Write("<div class=\"wide\"><table class=\"cells\"><tr><th></th>");
        foreach (string column in columns)
        {
            html.Write($"<th>{HtmlEncode(column)}</th>");
        }

        html.WriteLine("</tr>");
        foreach (IGrouping<string, Cell> row in cells.GroupBy(cell => cell.Row))
        {
            html.Write($"<tr><th>{HtmlEncode(row.Key)}</th>");
            foreach (string column in columns)
            {
                html.Write(Entry(row.FirstOrDefault(cell => cell.Column == column), notes));
            }

            html.WriteLine("</tr>");
        }

        html.Write("</table></div>");
    }

    private static string Entry(Cell? cell, List<string> notes)
    {
        if (cell is null)
        {
            return "<td></td>";
        }

        string printed = cell.Printed is null ? "" : cell.Printed.Value.Text + "<br>";
        string ours = $"<b>{cell.ComputedText}</b><br><small>{Ledger.Mark(cell, notes)}</small>";
        return $"<td class=\"{Wording.Keyword(cell.Verdict)}\">{printed}{ours}</td>";
    }
}
