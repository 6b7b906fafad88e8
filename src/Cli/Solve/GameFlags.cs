using System.CommandLine;
using StochasticGames.Finite;
using StochasticGames.Formats;

namespace StochasticGames.Cli.Solve;

/// <summary>The options of <c>solve</c> for finite games.</summary>
internal static class GameFlags
{
    public static Option<string> Criterion { get; } = Flags.Valued("--criterion", "NAME", "discounted, total or average. Overrides the file's.");

    public static Option<string> Discount { get; } = Flags.Valued("--discount", "B", "The discount, 0 ≤ B < 1. Overrides the file's.");

    public static Option<string> Moves { get; } = Flags.Valued("--moves", "ORDER", "simultaneous, max-first or min-first. Overrides the file's.");

    public static Option<bool> Minimize { get; } = new("--minimize") { Description = "The first, or only, player minimizes. Its actions are reported under min." };

    public static Option<bool> Substochastic { get; } = new("--substochastic") { Description = "Probabilities may sum to less than 1; the rest ends the game." };

    public static Option<string> Steps { get; } = Flags.Valued("--steps", "M", "The steps of the modified methods. Default: 10.");

    public static Option<string> Order { get; } = Flags.Valued("--order", "NAME", "The order of gauss-seidel: given (the file's; default), alternating or flow.");

    public static Option<bool> Isaacs { get; } = new("--isaacs") { Description = "Report where pure strategies suffice, and the gap where they do not." };

    public static Option<bool> AllStates { get; } = new("--all") { Description = $"Show every state in the table, not only the first {GameTable.ShownStates}." };

    public static Option[] All { get; } = [Criterion, Discount, Moves, Minimize, Substochastic, Steps, Order, Isaacs, AllStates];

    public static GameFileOptions FileOptions(ParseResult parsed) => new()
    {
        Criterion = parsed.Keyword<Criterion>(Criterion),
        Discount = parsed.Number(Discount),
        Moves = parsed.Keyword<Moves>(Moves),
        Minimize = parsed.GetValue(Minimize),
        Substochastic = parsed.GetValue(Substochastic),
    };
}
