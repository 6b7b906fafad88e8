using System.Text.RegularExpressions;

namespace StochasticGames.Papers;

/// <summary>
/// A paper's experiments, and from its folder the printed numbers to hold them against and our notes.
/// </summary>
internal sealed record Paper(string Name, string Citation, string Folder, IReadOnlyList<Experiment> Experiments)
{
    public static IReadOnlyList<Paper> All { get; } =
    [
        OhnoZdrzalka.Experiments.Paper,
        Kushner.Experiments.Paper,
        AkianDetournay.Experiments.Paper,
        AllaFalconeKalise.Experiments.Paper,
        CamilliTang.Experiments.Paper,
    ];

    public IReadOnlyList<PrintedCell> Printed => field ??= [.. Lines("printed.txt").Select(PrintedCell.Parse)];

    /// <summary>The conventions and errata, in Markdown.</summary>
    public string Notes => Text("notes.md");

    /// <summary>
    /// What was tried on a cell that differs: the first line <c>table | column | note</c> of tried.txt whose two
    /// patterns match.
    /// </summary>
    public string? Tried(PrintedCell cell)
    {
        foreach (string[] line in Lines("tried.txt"))
        {
            if (Regex.IsMatch(cell.Table, $"^{line[0]}$") && Regex.IsMatch(cell.Column, $"^{line[1]}$"))
            {
                return line[2];
            }
        }

        return null;
    }

    /// <summary>Runs an experiment. Measurements that the paper has no cell for are dropped.</summary>
    public IEnumerable<Cell> Reproduce(Experiment experiment, Engine engine, Action<Drawing>? draw = null)
    {
        var printed = Printed
            .Where(cell => cell.Table == experiment.Table)
            .ToDictionary(cell => (cell.Row, cell.Column));
        foreach (Finding finding in experiment.Run(engine))
        {
            if (finding is not Measurement measured)
            {
                draw?.Invoke((Drawing)finding);
            }
            else if (measured.Holds is not null)
            {
                yield return ClaimCell(experiment.Table, measured);
            }
            else if (printed.TryGetValue((measured.Row, measured.Column), out PrintedCell? cell))
            {
                yield return ComparedCell(cell, measured);
            }
        }
    }

    private Cell ClaimCell(string table, Measurement claim)
    {
        Verdict expected = claim.IsErratum ? Verdict.Erratum : Verdict.Holds;
        Verdict verdict = claim.Holds == true ? expected : Verdict.Fails;
        return new Cell(
            Name,
            table,
            claim.Row,
            claim.Column,
            Printed: null,
            claim.Value,
            verdict,
            expected,
            claim.Note
        );
    }

    private Cell ComparedCell(PrintedCell cell, Measurement measured)
    {
        Verdict verdict = cell.Judge(measured);
        string? tried = verdict == Verdict.Differs ? Tried(cell) : null;
        string? note = cell.Note ?? tried ?? measured.Note;
        return new Cell(
            Name,
            cell.Table,
            cell.Row,
            cell.Column,
            cell.Printed,
            measured.Value,
            verdict,
            cell.Recorded,
            note
        );
    }

    /// <summary>The fields of each line that is not blank or a comment.</summary>
    private IEnumerable<string[]> Lines(string file) =>
        Text(file)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries));

    private string Text(string file)
    {
        using var reader = new StreamReader(
            typeof(Paper).Assembly.GetManifestResourceStream($"{typeof(Paper).Namespace}.{Folder}.{file}")
                ?? Stream.Null
        );
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
