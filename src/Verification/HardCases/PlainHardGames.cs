using StochasticGames.Finite;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.HardCases;

/// <summary>A hard case in its plainest form.</summary>
/// <param name="Name">What it is meant to show.</param>
/// <param name="Family">The plainest kind of game that it is.</param>
/// <param name="Duration">How many steps of good play count.</param>
/// <param name="Build">Makes it with the given order of moves.</param>
internal sealed record PlainHardGame(string Name, GameFamily Family, double Duration, Func<Moves, MarkovGame> Build);

/// <summary>The hard cases for solvers that only give answers.</summary>
internal static class PlainHardGames
{
    private const double Leak = 0.001;

    private static PlainHardGame[] Total =>
        [
            Of("a slow exit outlasts an iteration cap", GameFamily.Mdp, Criterion.Total, duration: 1 / Leak, game =>
                game.Add("a", "wait", 1, ("a", 1 - Leak), ("end", Leak)).Add("end", "stay", 0, "end")
            ),
            Of("a loop that pays nothing ties with the way out", GameFamily.Mdp, Criterion.Total, duration: 1, game =>
                game.Add("a", "loop", 0, "a").Add("a", "out", 1, "end").Add("end", "stay", 0, "end")
            ),
            Of("the first policy never ends", GameFamily.Mdp, Criterion.Total, duration: 1, game =>
                game.Add("a", "loop", -1, "a").Add("a", "out", -5, "end").Add("end", "stay", 0, "end")
            ),
        ];

    private static PlainHardGame[] Average =>
        [
            Of("a periodic chain makes plain sweeps swing", GameFamily.Mdp, Criterion.Average, duration: 2, game =>
                game.Add("a", "go", 1, "b").Add("b", "go", 3, "a")
            ),
            Of("a transient reward is not in the gain", GameFamily.Mdp, Criterion.Average, duration: 1, game =>
                game.Add("a", "go", 100, "b").Add("b", "stay", 1, "b")
            ),
            Of("a chain that mixes slowly", GameFamily.Mdp, Criterion.Average, duration: 1 / Leak, game =>
                game.Add("a", "go", 1, ("a", 1 - Leak), ("b", Leak))
                    .Add("b", "go", 2, ("a", 3 * Leak), ("b", 1 - (3 * Leak)))
            ),
        ];

    public static IEnumerable<PlainHardGame> Under(Criterion criterion) =>
        criterion switch
        {
            Criterion.Total => Total,
            Criterion.Average => Average,
            _ => HardGames.Discounted.Select(hard => new PlainHardGame(
                hard.Name,
                hard.Family,
                Duration: 1 / (1 - hard.Discount),
                hard.Build
            )),
        };

    private static PlainHardGame Of(
        string name,
        GameFamily family,
        Criterion criterion,
        double duration,
        Func<GameBuilder, GameBuilder> describe
    )
    {
        return new PlainHardGame(name, family, duration, Build);

        MarkovGame Build(Moves moves)
        {
            var rules = new GameRules { Criterion = criterion, Moves = moves };
            return Exhibits.Note(describe(new GameBuilder(rules)).Build());
        }
    }
}
