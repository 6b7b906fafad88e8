using Fractions;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Exact;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any implementation of L(f, g), U_f, U_g and U.</summary>
internal sealed class OperatorLaws(Func<MarkovGame, IGameOperators> create)
{
    private const int IteratesOfLargeGames = 3;

    public IEnumerable<Law> All => [.. OnU, Definitions];

    /// <summary>Those that a U of its own can break.</summary>
    public IEnumerable<Law> OnU =>
        [SaddleStrategies, Monotone, Contraction, Shift, SwappedPlayers, Relabelling, AlongIterates];

    public Law Definitions => Of("L, U_f and U_g equal their definitions in exact arithmetic", CheckDefinitions);

    public Law SaddleStrategies =>
        Of("the saddle strategies give U_f v = Uv = U_g v, also when the operators are reused", CheckSaddleStrategies);

    public Law Monotone => Of("the operators are monotone", CheckMonotone);

    public Law Contraction => Of("the operators contract by β in the maximum norm", CheckContraction);

    public Law Shift =>
        Of("adding c to v adds βc to the result, where no mass is lost", sample => CheckShift(sample.Endless()));

    public Law SwappedPlayers => Of("swapping the players turns U v into −U(−v)", CheckSwappedPlayers);

    public Law Relabelling => Of("relabelling states and actions only relabels Uv", CheckRelabelling);

    public Law AlongIterates =>
        Law.ForAll(
            "on large games, U equals Reference's along the iterates of value iteration",
            cases: 4,
            Arb.From(LargeGame.Discounted),
            CheckAlongIterates
        );

    private static Law Of(string statement, Action<GameSample> holds) =>
        Law.ForAll(statement, cases: 150, GameGenerator.Discounted, holds);

    /// <summary>The rounding of one step on a vector of this size.</summary>
    private static double Slack(GameSample sample, double size) => Expect.Rounding(sample.LargestReward + size);

    /// <summary>U_f v or U_g v in exact arithmetic.</summary>
    private static IEnumerable<double> ExactlyAgainst(MarkovGame game, Strategy held, double[] v)
    {
        var problem = new OpponentProblem(game, held);
        Fraction[] image = problem.Apply([.. v.Select(x => Rationals.Of(problem.Sign * x))]);
        return image.Select(x => problem.Sign * Rationals.Floor(x));
    }

    /// <summary>(L(f, g)v)(state) in exact arithmetic.</summary>
    private static double ExactlyExpected(MarkovGame game, Strategy f, Strategy g, int state, Fraction[] v)
    {
        Strategy first = game.FirstPlayer == Player.Max ? f : g;
        Strategy second = game.FirstPlayer == Player.Max ? g : f;
        Fraction sum = Fraction.Zero;
        foreach ((int a, Fraction x) in Rationals.Distribution(first.At(state)).Index())
        {
            foreach ((int b, Fraction y) in Rationals.Distribution(second.At(state, a)).Index())
            {
                sum += x * y * Lottery.Of(game, state, a, b).Payoff(v);
            }
        }

        return Rationals.Floor(sum);
    }

    /// <summary>The four operators, under drawn strategies.</summary>
    private Operator[] Operators(GameSample sample, Draws draws)
    {
        MarkovGame game = sample.Build();
        IGameOperators operators = create(game);
        Strategy f = draws.Strategy(game, Player.Max);
        Strategy g = draws.Strategy(game, Player.Min);
        return
        [
            new("L", v => operators.L(f, g, v)),
            new("U_f", v => operators.Uf(f, v)),
            new("U_g", v => operators.Ug(g, v)),
            new("U", v => operators.U(v)),
        ];
    }

    private void CheckDefinitions(GameSample sample)
    {
        MarkovGame game = sample.Build();
        IGameOperators operators = create(game);
        var draws = new Draws(sample);
        Strategy f = draws.Strategy(game, Player.Max);
        Strategy g = draws.Strategy(game, Player.Min);
        double[] v = draws.Vector();
        double slack = Slack(sample, draws.Size);

        double[] expected = [.. v.Select((_, state) => ExactlyExpected(game, f, g, state, Rationals.Of(v)))];
        Expect.Equal(expected, operators.L(f, g, v), slack, "L(f, g)v");
        Expect.Equal(ExactlyAgainst(game, f, v), operators.Uf(f, v), slack, "U_f v");
        Expect.Equal(ExactlyAgainst(game, g, v), operators.Ug(g, v), slack, "U_g v");
    }

    private void CheckSaddleStrategies(GameSample sample)
    {
        MarkovGame game = sample.Build();
        IGameOperators operators = create(game);
        var draws = new Draws(sample);
        double[][] vectors = [draws.Vector(), new double[game.StateCount], draws.Vector()];
        foreach (double[] v in vectors)
        {
            double[] uv = operators.U(v);
            (Strategy f, Strategy g) = operators.SaddleStrategies(v);
            Expect.Equal(ExactlyAgainst(game, f, v), uv, Slack(sample, v.Norm()), "Uv, against U_f v,");
            Expect.Equal(ExactlyAgainst(game, g, v), uv, Slack(sample, v.Norm()), "Uv, against U_g v,");
        }
    }

    private void CheckAlongIterates(LargeGame recipe)
    {
        MarkovGame game = recipe.Build();
        IGameOperators operators = create(game);
        double[] v = new double[game.StateCount];
        for (int n = 1; n <= IteratesOfLargeGames; n++)
        {
            // The rewards are below 1, so iterate n is below n.
            double[] expected = ReferenceEngine.Instance.Operators(game).U(v);
            Expect.Equal(expected, operators.U(v), Expect.Rounding(n), $"iterate {n}");
            v = expected;
        }
    }

    private void CheckMonotone(GameSample sample)
    {
        var draws = new Draws(sample);
        double[] v = draws.Vector();
        double[] w = [.. v.Zip(draws.Vector(), Math.Max)];
        foreach ((string name, Func<double[], double[]> apply) in Operators(sample, draws))
        {
            Expect.AtMost(apply(v), apply(w), Slack(sample, draws.Size), $"{name} v ≤ {name} w");
        }
    }

    private void CheckContraction(GameSample sample)
    {
        var draws = new Draws(sample);
        double[] v = draws.Vector();
        double[] w = draws.Vector();
        double contracted = sample.Discount * v.Minus(w).Norm();
        foreach ((string name, Func<double[], double[]> apply) in Operators(sample, draws))
        {
            double distance = apply(v).Minus(apply(w)).Norm();
            Expect.AtMost(distance, contracted, Slack(sample, draws.Size), $"‖{name} v − {name} w‖ ≤ β‖v − w‖");
        }
    }

    private void CheckShift(GameSample sample)
    {
        var draws = new Draws(sample);
        double[] v = draws.Vector();
        double c = draws.Size;
        foreach ((string name, Func<double[], double[]> apply) in Operators(sample, draws))
        {
            Expect.Equal(apply(v).Plus(sample.Discount * c), apply(v.Plus(c)), Slack(sample, 2 * c), $"{name}(v + c)");
        }
    }

    private void CheckSwappedPlayers(GameSample sample)
    {
        double[] v = new Draws(sample).Vector();
        double[] plain = create(sample.Build()).U(v);
        double[] swapped = create(sample.Swapped().Build()).U(v.Negated());
        Expect.Equal(plain.Negated(), swapped, Slack(sample, v.Norm()), "U(−v) in the swapped game");
    }

    private void CheckRelabelling(GameSample sample)
    {
        var draws = new Draws(sample);
        int[] place = draws.Permutation();
        double[] v = draws.Vector();
        double[] relabelled = create(sample.Relabelled(place).Build()).U(v);
        double[] plain = create(sample.Build()).U(v.At(place));
        Expect.Equal(plain, relabelled.At(place), Slack(sample, draws.Size), "Uv in the relabelled game");
    }

    private sealed record Operator(string Name, Func<double[], double[]> Apply);
}
