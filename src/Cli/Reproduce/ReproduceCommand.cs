using System.CommandLine;
using StochasticGames.Formats.Text;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary><c>reproduce</c>: runs the papers' experiments, and fails if a verdict is worse than on record.</summary>
internal static class ReproduceCommand
{
    private static readonly Argument<string?> Selection = new("PAPER[/TABLE]")
    {
        Description = "Default: all. An unknown name lists the choices.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Full = new("--full")
    {
        Description = "Also run the rows that take more than seconds.",
    };

    private static readonly Option<string> ReportDirectory = Flags.Valued(
        "--report",
        "DIR",
        "Write the report as HTML, with Markdown, CSV and LaTeX tables and the redrawn figures."
    );

    public static Command Create(Terminal terminal)
    {
        var command = new Command("reproduce", "Recompute the papers' numbers and compare them with the printed ones.")
        {
            Selection,
            Full,
            ReportDirectory,
            Flags.Engine,
            Flags.Json,
        };
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static int Run(ParseResult parsed, Terminal terminal)
    {
        Engine engine = parsed.ChosenEngine();
        (Paper, Experiment)[] selected = [.. Selected(parsed.GetValue(Selection))];
        Report? report = parsed.GetValue(ReportDirectory) is { } directory ? new Report(directory) : null;
        List<Cell> cells = [];
        List<string> leftOut = [];
        foreach ((Paper paper, Experiment experiment) in selected)
        {
            string name = $"{paper.Name}/{experiment.Table} ({experiment.Rows})";
            if (experiment.IsLong && !parsed.GetValue(Full))
            {
                leftOut.Add(name);
                continue;
            }

            using var progress = new Progress(terminal, () => name);
            cells.AddRange(paper.Reproduce(experiment, engine, drawing => report?.Draw(paper, drawing)));
        }

        report?.Write(cells, leftOut, engine, parsed.GetValue(Full));
        if (parsed.GetValue(Flags.Json))
        {
            CellOutput.WriteJson(cells, leftOut, terminal.Output);
        }
        else
        {
            using StreamWriter text = terminal.Text();
            CellOutput.WriteText(cells, leftOut, text);
        }

        Cell[] worse = [.. cells.Where(cell => cell.IsWorseThanRecorded)];
        foreach (Cell cell in worse)
        {
            string place = $"{cell.Paper}/{cell.Table}, {cell.Row}, {cell.Column}";
            string verdict = Wording.Keyword(cell.Verdict);
            terminal.Error.WriteLine($"{place}: {verdict}, but recorded as {Wording.Keyword(cell.Recorded)}");
        }

        return worse.Length == 0 ? Tool.Success : Tool.Failure;
    }

    private static IEnumerable<(Paper Paper, Experiment Experiment)> Selected(string? selection)
    {
        if (selection is null)
        {
            return Paper.All.SelectMany(paper => paper.Experiments.Select(experiment => (paper, experiment)));
        }

        string[] parts = selection.Split('/', 2);
        Paper chosen = PaperNamed(parts[0]);
        IEnumerable<Experiment> experiments = parts.Length == 1 ? chosen.Experiments : RowsOf(chosen, table: parts[1]);
        return experiments.Select(experiment => (chosen, experiment));
    }

    private static Paper PaperNamed(string name)
    {
        if (Paper.All.FirstOrDefault(paper => paper.Name == name) is { } found)
        {
            return found;
        }

        string choices = Spelling.Choices(name, [.. Paper.All.Select(paper => paper.Name)]);
        throw new InvalidInputException($"unknown paper {Wording.Quote(name)}{choices}");
    }

    private static Experiment[] RowsOf(Paper paper, string table)
    {
        Experiment[] rows = [.. paper.Experiments.Where(experiment => experiment.Table == table)];
        if (rows.Length == 0)
        {
            string tables = string.Join(", ", paper.Experiments.Select(experiment => experiment.Table).Distinct());
            throw new InvalidInputException($"{paper.Name} has no table {Wording.Quote(table)}; it has: {tables}");
        }

        return rows;
    }
}
