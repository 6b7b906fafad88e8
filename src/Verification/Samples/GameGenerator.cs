using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Small games with ties, duplicate actions, extreme scales, rare transitions, terminal states and lost mass. A choice
/// that is listed several times is drawn that much more often.
/// </summary>
internal static class GameGenerator
{
    // Exact arithmetic stays quick with many states or many actions, but not with both.
    private const int FewStates = 3;
    private const int SomeStates = 9;
    private const int MostUndiscountedOutcomes = 64;

    // The weights of rare transitions, beside ordinary ones of 1 to 4.
    private const double Rare = 1e-4;
    private const double VeryRare = 1e-9;

    /// <summary>Under these, sweeps converge in a few hundred steps.</summary>
    private static readonly double[] QuickDiscounts = [0, 0.1, 0.3, 0.5, 0.75, 0.9, 0.9];

    private static readonly Gen<double> Discounts = Turns.Among<double>(
        "discounts",
        [.. QuickDiscounts, 0.99, 0.999, 0.9999]
    );

    /// <summary>Seeds for the vectors that a law draws.</summary>
    public static Gen<int> Salts { get; } = Gen.Choose(0, 9999);

    public static Arbitrary<GameSample> Discounted { get; } = Shrinking(Games(Payoffs.Family, Discounts));

    /// <summary>Discounted games that sweeps solve quickly.</summary>
    public static Arbitrary<GameSample> Quick { get; } =
        Shrinking(Games(Payoffs.Family, Turns.Among("discounts", QuickDiscounts)));

    /// <summary>Games that are mostly sparse, so that play often need not end.</summary>
    /// <param name="criterion">Total or average.</param>
    /// <param name="rare">Whether to have rare events, with which play can last longer than doubles resolve.</param>
    public static Arbitrary<GameSample> Undiscounted(Criterion criterion, bool rare)
    {
        Gen<GameSample> mostlySparse =
            from game in Games(rare ? Payoffs.Family : Payoffs.Scaled, Discounts, rare, IsSmall)
            let sparse = game.Map(Sparse)
            from chosen in Gen.Elements(game, sparse, sparse)
            select chosen.WithoutDiscount(criterion);
        return Shrinking(mostlySparse);

        static bool IsSmall(GameSample game) =>
            game.States.Length <= SomeStates && game.Outcomes().Count() <= MostUndiscountedOutcomes;
    }

    public static Arbitrary<GameSample> Shrinking(Gen<GameSample> games) => Arb.From(games, GameShrinker.Shrink);

    /// <param name="families">Gives each game the generator of all its rewards.</param>
    /// <param name="discounts">The discounts to draw from.</param>
    /// <param name="rare">Whether some transitions are rare.</param>
    /// <param name="fits">Games are drawn, under the same rules and rewards, until one does.</param>
    public static Gen<GameSample> Games(
        Gen<Gen<double>> families,
        Gen<double> discounts,
        bool rare = true,
        Func<GameSample, bool>? fits = null
    ) =>
        from rules in Rules(discounts)
        from rewards in families
        from game in Games(rules, rewards, rare).Where(game => fits?.Invoke(game) ?? true)
        select game;

    /// <summary>True once in so many draws.</summary>
    public static Gen<bool> OneIn(int draws) => Gen.Choose(1, draws).Select(draw => draw == draws);

    private static Gen<GameSample> Games(GameRules rules, Gen<double> rewards, bool rare) =>
        from count in Payoffs.Size
        from states in States(count, Outcome(rewards, count, rules.Substochastic, rare), rules.Moves)
        from salt in Salts
        from vectorScale in Gen.Elements(1.0, 10.0, 100.0)
        select new GameSample(rules, states, salt) { VectorScale = vectorScale };

    private static Gen<GameRules> Rules(Gen<double> discounts) =>
        from moves in Turns.Among("moves", Moves.Simultaneous, Moves.Simultaneous, Moves.MaxFirst, Moves.MinFirst)
        from discount in discounts
        from substochastic in Turns.Among("lost mass", false, false, false, true)
        select new GameRules
        {
            Discount = discount,
            Moves = moves,
            Substochastic = substochastic,
        };

    /// <summary>
    /// In one game of four the second player has no choice. In one of three, a fifth of the states are terminal.
    /// </summary>
    private static Gen<OutcomeSample[][][]> States(int count, Gen<OutcomeSample> outcome, Moves moves)
    {
        Gen<int> actions = ActionCount(count);
        Gen<OutcomeSample[][]> terminal = Gen.Constant<OutcomeSample[][]>([]);
        return from columns in Gen.Elements(actions, actions, actions, Gen.Constant(1))
            from terminalOdds in Gen.Elements(0, 0, 1)
            let state = Gen.Frequency((terminalOdds, terminal), (4, Table(outcome, actions, columns, moves)))
            from states in state.ArrayOf(count)
            select states;
    }

    private static Gen<int> ActionCount(int states) =>
        states switch
        {
            <= FewStates => Payoffs.Size,
            <= SomeStates => Gen.Choose(1, 4),
            _ => Gen.Choose(1, 2),
        };

    /// <summary>The outcomes of one state. In turns, each row has its own number of replies.</summary>
    private static Gen<OutcomeSample[][]> Table(
        Gen<OutcomeSample> outcome,
        Gen<int> rowCounts,
        Gen<int> columnCounts,
        Moves moves
    ) =>
        from rows in rowCounts
        from columns in columnCounts
        from table in Payoffs.Table(outcome, rows, columns)
        let shortestRow = moves == Moves.Simultaneous ? columns : 1
        from lengths in Gen.Choose(shortestRow, columns).ArrayOf(rows)
        select table.Zip(lengths, (row, length) => row[..length]).ToArray();

    private static Gen<OutcomeSample> Outcome(Gen<double> rewards, int states, bool substochastic, bool rare)
    {
        Gen<int> successorCounts = Gen.Frequency((4, Gen.Constant(1)), (6, Payoffs.Size), (1, Gen.Constant(2)));
        Gen<double> weight = Gen.Frequency((15, Payoffs.Whole(1, 4)), (rare ? 1 : 0, Gen.Elements(Rare, VeryRare)));
        Gen<double> masses = substochastic ? Gen.Elements(1, 1, 0.999, 0.5, 0) : Gen.Constant(1.0);
        return from reward in rewards
            from count in successorCounts
            from successors in Gen.Choose(0, states - 1).ArrayOf(count)
            from weights in weight.ArrayOf(count)
            from mass in masses
            select new OutcomeSample(reward, Transitions(successors, weights, mass));
    }

    private static (int State, double Probability)[] Transitions(int[] successors, double[] weights, double mass)
    {
        if (mass == 0)
        {
            return [];
        }

        double sum = weights.Sum();
        return [.. successors.Zip(weights, (state, weight) => (state, mass * weight / sum))];
    }

    /// <summary>An outcome with more than two successors keeps only its first.</summary>
    private static OutcomeSample Sparse(OutcomeSample outcome) =>
        outcome.Next.Length > 2 ? OutcomeSample.Certain(outcome.Reward, outcome.Next[0].State) : outcome;
}
