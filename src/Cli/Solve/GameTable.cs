using StochasticGames.Finite;
using StochasticGames.Formats.Finite;

namespace StochasticGames.Cli.Solve;

/// <summary>A solved game for reading.</summary>
internal static class GameTable
{
    public const int ShownStates = 100;

    private const int ValueDigits = 10, ProbabilityDigits = 6;

    public static void Write(GameResult result, bool allStates, TextWriter text)
    {
        (MarkovGame game, GameSolution solution, _) = result;
        int shown = allStates ? game.StateCount : Math.Min(game.StateCount, ShownStates);
        Player[] players = [.. Enum.GetValues<Player>().Where(player => Chooses(game, player))];
        var table = new TextTable(["state", ">value", ">lower", ">upper", .. players.Select(Wording.Keyword)]);
        for (int state = 0; state < shown; state++)
        {
            table.Add(
            [
                game.StateName(state),
                Digits.Nearest(solution.Converged && solution.Lower[state] < 0 && solution.Upper[state] > 0 ? 0 : solution.Values[state], ValueDigits),
                Digits.Outward(solution.Lower[state], ValueDigits, -1),
                Digits.Outward(solution.Upper[state], ValueDigits, 1),
                .. players.Select(player => game.IsTerminal(state) ? "(terminal)" : NamedStrategy.Line(game, solution, player, state, p => Digits.Nearest(p, ProbabilityDigits))),
            ]);
        }

        StatusLine.Write(result.Run, text);
        text.WriteLine();
        table.Write(text);
        if (shown < game.StateCount)
        {
            text.WriteLine($"… and {game.StateCount - shown} more states; --all, --json and --out give them all.");
        }
    }

    private static bool Chooses(MarkovGame game, Player player) => (player == game.FirstPlayer ? game.Layout.Extremes.MostRows : game.Layout.Extremes.MostColumns) > 1;
}
