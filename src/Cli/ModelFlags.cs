using System.CommandLine;
using StochasticGames.Finite;
using StochasticGames.Formats;

namespace StochasticGames.Cli;

/// <summary>The options that say what game a file means, which <c>solve</c> and <c>check</c> share.</summary>
internal static class ModelFlags
{
    private static readonly Option<string> Criterion = Flags.Valued("--criterion", "NAME", "discounted, total or average. Overrides the file's.");
    private static readonly Option<string> Discount = Flags.Valued("--discount", "B", "The discount, 0 ≤ B < 1. Overrides the file's.");
    private static readonly Option<string> Moves = Flags.Valued("--moves", "ORDER", "simultaneous, max-first or min-first. Overrides the file's.");
    private static readonly Option<bool> Minimize = new("--minimize") { Description = "The first, or only, player minimizes. Its actions are reported under min." };
    private static readonly Option<bool> Substochastic = new("--substochastic") { Description = "Probabilities may sum to less than 1; the rest ends the game." };

    public static Option[] All { get; } = [Criterion, Discount, Moves, Minimize, Substochastic];

    /// <summary>Reads the game, and shows its warnings.</summary>
    public static MarkovGame Read(string path, ParseResult parsed, Terminal terminal)
    {
        MarkovGame game = GameFile.Read(path, new GameFileOptions
        {
            Criterion = parsed.Keyword<Criterion>(Criterion),
            Discount = parsed.Number(Discount),
            Moves = parsed.Keyword<Moves>(Moves),
            Minimize = parsed.GetValue(Minimize),
            Substochastic = parsed.GetValue(Substochastic),
        });
        foreach (string warning in game.Warnings)
        {
            terminal.Error.WriteLine($"warning: {Wording.Printable(path)}: {warning}");
        }

        return game;
    }
}
