using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>What one run of <c>reproduce</c> found, with the flags and the build that found it.</summary>
internal sealed record Ledger(
    List<Cell> Cells,
    List<Picture> Pictures,
    List<string> LeftOut,
    string Flags,
    Fact[] Provenance
)
{
    public IEnumerable<Paper> Papers => Paper.All.Where(paper => CellsOf(paper).Count > 0);

    /// <summary>"Table 5.6", or the name of a theorem or of a group of figures.</summary>
    public static string Title(IGrouping<string, Cell> table)
    {
        if (!char.IsAsciiDigit(table.Key[0]))
        {
            return table.Key;
        }

        bool isPrinted = table.Any(cell => cell.Printed is not null);
        return isPrinted ? $"Table {table.Key}" : $"Theorem or equation {table.Key}";
    }

    /// <summary>Notes repeat, so they are numbered and stand once under a table.</summary>
    public static List<string> Notes(IEnumerable<Cell> table) =>
        [.. table.Select(cell => cell.Note).OfType<string>().Distinct()];

    /// <summary>A cell's verdict, with the number of its note.</summary>
    public static string Mark(Cell cell, List<string> notes) =>
        Wording.Keyword(cell.Verdict) + (cell.Note is null ? "" : $" [{notes.IndexOf(cell.Note) + 1}]");

    /// <summary>The count of each verdict, in their order.</summary>
    public static IEnumerable<int> Tally(List<Cell> cells) =>
        Enum.GetValues<Verdict>().Select(verdict => cells.Count(cell => cell.Verdict == verdict));

    public List<Cell> CellsOf(Paper paper) => Cells.FindAll(cell => cell.Paper == paper.Name);

    public List<Picture> PicturesOf(Paper paper) => Pictures.FindAll(picture => picture.Paper == paper.Name);

    public IEnumerable<IGrouping<string, Cell>> Tables(Paper paper) => CellsOf(paper).GroupBy(cell => cell.Table);

    public string Command(Paper paper, string table) => $"stochgames reproduce {paper.Name}/{table}{Flags}";
}

/// <summary>A redrawn figure.</summary>
internal sealed record Picture(string Paper, string Name, byte[] Svg)
{
    public string File => $"{Paper}-{Name}.svg";
}
