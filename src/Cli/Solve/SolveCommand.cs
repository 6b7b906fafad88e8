using System.CommandLine;

namespace StochasticGames.Cli.Solve;

/// <summary><c>solve</c>: the file's extension says whether it holds a finite game or a continuous problem.</summary>
internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", "Solve a game, an MDP or a continuous problem.") { SolveFlags.File };
        foreach (Option option in SolveFlags.All.Concat(GameFlags.All).Concat(GridFlags.All))
        {
            command.Add(option);
        }

        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static int Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetRequiredValue(SolveFlags.File).EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            RefuseIfGiven(parsed, [.. GameFlags.All.Except([GameFlags.Isaacs])], meantFor: "finite games");
            return SolveGrid.Run(parsed, terminal);
        }

        RefuseIfGiven(parsed, GridFlags.All, meantFor: "continuous problems, in a .toml file");
        return SolveGame.Run(parsed, terminal);
    }

    private static void RefuseIfGiven(ParseResult parsed, Option[] options, string meantFor)
    {
        foreach (Option option in options)
        {
            if (parsed.GetResult(option) is { Implicit: false })
            {
                throw new InvalidInputException($"{option.Name} is for {meantFor}");
            }
        }
    }
}
