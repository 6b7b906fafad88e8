using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Reference.Finite;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>Section 2 of Kushner. His u is MIN's strategy g, and his v is MAX's f.</summary>
internal sealed class GaussSeidelLaws(Func<MarkovGame, IGameOperators> create)
{
    public IEnumerable<Law> All => [Substitution, RowSums, ErrorOfASweep, IsaacsCondition];

    public Law Substitution => Of("(2.4): substitution in any order gives QC + K̂", CheckSubstitution);

    public static Law RowSums =>
        Of("Q's rows sum to at most ρ, and to 1 without a discount", sample => CheckRowSums(sample.Endless()));

    public Law ErrorOfASweep =>
        Of(
            "(2.9) and (2.13): a sweep is QC + K̂ under its own controls, and its error lies between two products with Q",
            CheckErrorOfASweep
        );

    public Law IsaacsCondition =>
        Of("max-min and min-max are the values of the two games in turns, and enclose the value", CheckPureValues);

    /// <summary>A sweep passes one state's rounding on to the next.</summary>
    public static double Slack(GameSample sample, double size) =>
        sample.States.Length * Expect.Rounding((sample.LargestReward / (1 - sample.Discount)) + size);

    private static Law Of(string statement, Action<GameSample> holds) =>
        Law.ForAll(statement, cases: 50, GameGenerator.Quick, holds);

    /// <summary>QC.</summary>
    private static double[] Times(EffectiveChain chain, double[] c) => [.. chain.Q.Select(row => row.Dot(c))];

    private static double[] ValueIfMaxIsSeen(GameSample sample, double[] v) =>
        ReferenceEngine.Instance.Operators(sample.WithMoves(Moves.MaxFirst).Build()).U(v);

    private static void CheckRowSums(GameSample sample)
    {
        MarkovGame discounted = sample.Build();
        MarkovGame undiscounted = sample.WithoutDiscount(Criterion.Total).Build();
        var draws = new Draws(sample);
        Strategy f = draws.Strategy(discounted, Player.Max);
        Strategy g = draws.Strategy(discounted, Player.Min);
        int[] order = draws.Permutation();
        double[] e = [.. order.Select(_ => 1.0)];
        double slack = Expect.Rounding(order.Length);
        Expect.AtMost(Times(new EffectiveChain(discounted, f, g, order), e).Max(), sample.Discount, slack, "Qe ≤ ρ");
        Expect.Equal(e, Times(new EffectiveChain(undiscounted, f, g, order), e), slack, "Qe");
    }

    /// <summary>
    /// (uⁿ, vⁿ): each state's saddle strategies at the values that the sweep had when it came to that state.
    /// </summary>
    private static (Strategy F, Strategy G) ControlsOfSweep(
        MarkovGame game,
        int[] order,
        double[] before,
        double[] after
    )
    {
        IGameOperators operators = ReferenceEngine.Instance.Operators(game);
        var saddles = new (Strategy F, Strategy G)[before.Length];
        double[] partial = [.. before];
        foreach (int i in order)
        {
            saddles[i] = operators.SaddleStrategies(partial);
            partial[i] = after[i];
        }

        var f = Strategy.Create(game, Player.Max, (i, seen, action) => saddles[i].F.At(i, seen)[action]);
        var g = Strategy.Create(game, Player.Min, (i, seen, action) => saddles[i].G.At(i, seen)[action]);
        return (f, g);
    }

    private void CheckSubstitution(GameSample sample)
    {
        MarkovGame game = sample.Build();
        IGameOperators operators = create(game);
        var draws = new Draws(sample);
        Strategy f = draws.Strategy(game, Player.Max);
        Strategy g = draws.Strategy(game, Player.Min);
        int[] order = draws.Permutation();
        double[] c = draws.Vector();

        double[] d = [.. c];
        foreach (int i in order)
        {
            d[i] = operators.L(f, g, d)[i];
        }

        var chain = new EffectiveChain(game, f, g, order);
        Expect.Equal(Times(chain, c), d.Minus(chain.Cost), Slack(sample, draws.Size), "D − K̂");
    }

    private void CheckErrorOfASweep(GameSample sample)
    {
        MarkovGame game = sample.Build();
        var draws = new Draws(sample);
        int[] order = draws.Permutation();
        double[] c = draws.Vector();
        GameSolution truth = ReferenceEngine.Instance.Games.Solve(game, new GameOptions { Tolerance = 0 });

        double[] next = create(game).GaussSeidel(c, order);
        (Strategy f, Strategy g) = ControlsOfSweep(game, order, c, next);

        // C̄ is known only within its bounds, on both sides of an inequality and at every state of the sweep.
        double slack = Slack(sample, draws.Size) + (2 * c.Length * truth.Width());
        var own = new EffectiveChain(game, f, g, order);
        Expect.Equal(Times(own, c), next.Minus(own.Cost), slack, "Cⁿ⁺¹ − K̂");

        double[] error = c.Minus(truth.Values);
        double[] nextError = next.Minus(truth.Values);
        double[] least = Times(new EffectiveChain(game, truth.Max, g, order), error);
        double[] greatest = Times(new EffectiveChain(game, f, truth.Min, order), error);
        Expect.AtMost(least, nextError, slack, "Q(uⁿ, v̄)(Cⁿ − C̄) ≤ Cⁿ⁺¹ − C̄");
        Expect.AtMost(nextError, greatest, slack, "Cⁿ⁺¹ − C̄ ≤ Q(ū, vⁿ)(Cⁿ − C̄)");
    }

    private void CheckPureValues(GameSample given)
    {
        GameSample sample = given.MapStates((rows, _) => rows.Rectangular()).WithMoves(Moves.Simultaneous);
        double[] v = new Draws(sample).Vector();
        IGameOperators operators = create(sample.Build());
        (double[] maxMin, double[] minMax) = operators.PureValues(v);
        double slack = Expect.Rounding(sample.LargestReward + v.Norm());
        Expect.Equal(ValueIfMaxIsSeen(sample, v), maxMin, slack, "max-min");
        Expect.Equal(ValueIfMaxIsSeen(sample.Swapped(), v.Negated()).Negated(), minMax, slack, "min-max");
        Expect.AtMost(maxMin, operators.U(v), slack, "max-min ≤ Uv");
        Expect.AtMost(operators.U(v), minMax, slack, "Uv ≤ min-max");
    }
}
