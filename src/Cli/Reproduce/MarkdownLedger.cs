using System.Text.RegularExpressions;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>The ledger with a line for each cell, so that two runs can be compared line by line.</summary>
internal static partial class MarkdownLedger
{
    /// <summary>
    /// In bytes. A larger figure is left to the HTML page, so that this one can be kept in a repository.
    /// </summary>
    private const int LargestFigure = 40_000;

    private const string MeaningOfVerdicts = """
        - `exact`: equal to the printed digits, give or take one unit in the last; for counts below 100, equal.
        - `close`: within 10 %, or a count off by one; or both at rounding level, or both below the stated tolerance.
        - `erratum`: the print contradicts the paper's own definitions, and a test shows it.
        - `differs`: anything else; the note says what was tried.
        - `timing`: a CPU time, shown beside our wall time in this run and never judged.
        - `holds`, `fails`: a theorem's claim, measured.
        """;

    /// <summary>The tally, the rule and the provenance, with which the HTML page begins too.</summary>
    public static string Opening(Ledger ledger)
    {
        using var text = new StringWriter { NewLine = "\n" };
        text.WriteLine("# StochasticGames: the papers' numbers against ours\n");
        WriteTally(ledger, text);
        text.WriteLine($"\n{MeaningOfVerdicts}\n");

        text.WriteLine("| This run | |\n|---|---|");
        foreach (Fact fact in ledger.Provenance)
        {
            text.WriteLine(Row([fact.Name, Escaped(fact.Value)]));
        }

        if (ledger.LeftOut.Count > 0)
        {
            text.WriteLine($"\nLeft out without `--full`: {Escaped(string.Join("; ", ledger.LeftOut))}.");
        }

        return text.ToString();
    }

    public static void Write(Ledger ledger, TextWriter text)
    {
        text.WriteLine(Opening(ledger));
        foreach (Paper paper in ledger.Papers)
        {
            text.WriteLine($"## {paper.Name}\n\n{paper.Citation}.\n\n{paper.Notes}");
            foreach (IGrouping<string, Cell> table in ledger.Tables(paper))
            {
                text.WriteLine($"### {Ledger.Title(table)}\n\n`{ledger.Command(paper, table.Key)}`\n");
                WriteTable([.. table], text);
            }

            foreach (Picture picture in ledger.PicturesOf(paper).Where(picture => picture.Svg.Length <= LargestFigure))
            {
                text.WriteLine($"### {picture.Name}, redrawn\n\n![{picture.Name}]({picture.File})\n");
            }
        }
    }

    private static void WriteTally(Ledger ledger, TextWriter text)
    {
        Verdict[] verdicts = Enum.GetValues<Verdict>();
        text.WriteLine(Row(["Paper", .. verdicts.Select(verdict => Wording.Keyword(verdict))]));
        text.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", verdicts.Length)));
        foreach (Paper paper in ledger.Papers)
        {
            IEnumerable<int> counts = Ledger.Tally(ledger.CellsOf(paper));
            text.WriteLine(Row([$"[{paper.Name}](#{paper.Name})", .. counts.Select(count => $"{count}")]));
        }

        text.WriteLine(Row(["**all**", .. Ledger.Tally(ledger.Cells).Select(count => $"**{count}**")]));
    }

    private static void WriteTable(List<Cell> cells, TextWriter text)
    {
        List<string> notes = Ledger.Notes(cells);
        text.WriteLine("| Row | Column | Printed | Ours | Verdict |\n|---|---|--:|--:|---|");
        foreach (Cell cell in cells)
        {
            string mark = Ledger.Mark(cell, notes);
            text.WriteLine(Row([Escaped(cell.Row), Escaped(cell.Column), cell.PrintedText, cell.ComputedText, mark]));
        }

        text.WriteLine();
        foreach ((int index, string note) in notes.Index())
        {
            text.WriteLine($"{index + 1}. {Escaped(note)}");
        }

        if (notes.Count > 0)
        {
            text.WriteLine();
        }
    }

    private static string Escaped(string text) => Markup().Replace(text, @"\$0");

    private static string Row(string[] fields) => $"| {string.Join(" | ", fields)} |";

    [GeneratedRegex(@"[|*_<`\\]")]
    private static partial Regex Markup();
}
