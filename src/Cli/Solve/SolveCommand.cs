using System.CommandLine;

namespace StochasticGames.Cli.Solve;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", "Solve a game or an MDP.") { SolveFlags.File };
        foreach (Option option in GameFlags.All.Concat(SolveFlags.All))
        {
            command.Add(option);
        }

        command.SetAction(parsed => SolveGame.Run(parsed, terminal));
        return command;
    }
}
