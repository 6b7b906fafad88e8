using StochasticGames.Finite;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Reach;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for a solver that only gives answers, in whatever language it is written.</summary>
/// <param name="solve">From a game and the tolerance to the answer.</param>
/// <param name="terms">What it is asked.</param>
internal sealed class AnswerLaws(Func<MarkovGame, double, GameAnswer> solve, AnswerTerms terms)
{
    /// <summary>The large games come last, since a small one shows a fault better.</summary>
    public IEnumerable<Law> All =>
        [
            .. Families.SelectMany(family => HardCases(family).Append(RandomGames(family))),
            .. Families.SelectMany(LargeGames),
        ];

    private GameFamily[] Families => terms.Family is { } only ? [only] : Enum.GetValues<GameFamily>();

    private Law RandomGames(GameFamily family) =>
        Law.ForAll(
            $"{Wording.Keyword(family)}: the values are within the tolerance, and the strategies good",
            cases: 100,
            PlainGames.Samples(family),
            sample => CheckSmall(PlainGames.Build(sample, family, terms.Criterion), 1 / (1 - sample.Discount))
        );

    /// <summary>An MDP is a game of every kind, so a solver of one kind gets those cases too.</summary>
    private IEnumerable<Law> HardCases(GameFamily family)
    {
        Moves moves = family == GameFamily.TurnBased ? Moves.MaxFirst : Moves.Simultaneous;
        return from hard in PlainHardGames.Under(terms.Criterion)
            where hard.Family == family || (terms.Family is not null && hard.Family == GameFamily.Mdp)
            select Law.HardCase(hard.Name, () => CheckSmall(hard.Build(moves), hard.Duration));
    }

    private IEnumerable<Law> LargeGames(GameFamily family)
    {
        IEnumerable<FiniteDimension> dimensions = FiniteSizes.NewIn(family);
        if (terms.Family is not null)
        {
            dimensions = dimensions.Union(FiniteSizes.NewIn(GameFamily.Mdp));
        }

        return from dimension in dimensions
            let sizes = Sizes(dimension, family)
            where sizes.Length > 0
            select Law.ForEachSize(
                $"reach: {Wording.Keyword(family)} with many {FiniteSizes.InWords(dimension)}",
                sizes,
                (size, seed) => CheckLarge(new PlantedRecipe(dimension, size, family, terms.Criterion), seed)
            );
    }

    private int[] Sizes(FiniteDimension dimension, GameFamily family)
    {
        int largest = FiniteSizes.Largest(dimension, family);
        bool countsActions =
            dimension is FiniteDimension.MaxActions or FiniteDimension.MinActions or FiniteDimension.BothActions;

        // The end is one state more.
        return FiniteSizes.UpTo(countsActions ? largest : Math.Min(largest, terms.MostStates - 1));
    }

    private void CheckSmall(MarkovGame game, double duration) =>
        new AnswerJudge(game, solve(game, terms.Tolerance), terms.Tolerance).ByExactChecker(duration);

    private void CheckLarge(PlantedRecipe recipe, int seed)
    {
        foreach (PlantedGame planted in recipe.Games(seed))
        {
            new AnswerJudge(planted.Game, solve(planted.Game, terms.Tolerance), terms.Tolerance).ByPlanting(planted);
        }
    }
}
