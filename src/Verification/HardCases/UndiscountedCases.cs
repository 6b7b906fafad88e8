using StochasticGames.Finite;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.Solving;

namespace StochasticGames.Verification.HardCases;

/// <summary>Games without a discount, of kinds that have broken other solvers.</summary>
internal sealed class UndiscountedCases(IGameSolver solver)
{
    public IEnumerable<Law> All =>
        [
            EndlessFirstPolicy,
            SmallSteps,
            ReachesTheGoal,
            InfiniteTotal,
            EndlessWithoutReward,
            OscillatingSum,
            LongWalk,
            PeriodTwo,
            PeriodSeven,
            SeveralGains,
        ];

    public Law EndlessFirstPolicy =>
        Gives("the first policy never ends", -2, () =>
            Total.Add("s", "stay", -1, "s").Add("s", "end", -2, "over").Terminal("over")
        );

    public Law SmallSteps =>
        Gives("small steps are not convergence, on the chain of Haddad and Monmege", 0.7, HaddadMonmege);

    public Law ReachesTheGoal =>
        Gives("the strategy really goes to the goal", 1, () =>
            Total.Add("s", "loop", 0, "s").Add("s", "go", 1, "goal").Terminal("goal")
        );

    public Law InfiniteTotal =>
        Gives("a total reward may be infinite", double.PositiveInfinity, () =>
            Total.Add("s", "stay", 1, "s").Add("s", "end", 5, "over").Terminal("over")
        );

    public Law EndlessWithoutReward =>
        Gives("endless play without reward is worth 0", 0, () =>
            Total.Add("a", "on", 0, "b").Add("b", "on", 0, "a").Add("b", "end", -1, "over").Terminal("over")
        );

    public Law OscillatingSum =>
        Law.HardCase("an oscillating sum is no value", () =>
            ExpectNoValue(Total.Add("a", "on", 1, "b").Add("b", "on", -1, "a"), status =>
                status != SolveStatus.Converged
            )
        );

    public Law LongWalk => Law.HardCase("a symmetric walk from the middle of 0…n takes n²/4 steps", CheckLongWalk);

    public Law PeriodTwo =>
        Gives("a periodic chain has a gain", 1, () => Average.Add("a", "on", 0, "b").Add("b", "on", 2, "a"));

    public Law PeriodSeven => Gives("a chain of period seven has a gain", 1, RingOfSeven);

    public Law SeveralGains =>
        Law.HardCase("a gain that depends on the start never converges", () =>
            ExpectNoValue(Average.Add("a", "stay", 1, "a").Add("b", "stay", 2, "b"), status =>
                status == SolveStatus.GainDependsOnStart
            )
        );

    private static GameBuilder Total => new(new GameRules { Criterion = Criterion.Total });

    private static GameBuilder Average => new(new GameRules { Criterion = Criterion.Average });

    /// <summary>
    /// Each step leads one further from the middle or back to it, and reaching the lower end pays 1. So a sweep changes
    /// the iterate by a millionth of its error.
    /// </summary>
    private static GameBuilder HaddadMonmege()
    {
        const int Middle = 20;
        GameBuilder chain = Total.Add($"{Middle}", "go", 0, ($"{Middle - 1}", 0.7), ($"{Middle + 1}", 0.3));
        chain.Terminal("0").Terminal($"{2 * Middle}");
        foreach (int s in Enumerable.Range(1, (2 * Middle) - 1).Except([Middle]))
        {
            int further = s + Math.Sign(s - Middle);
            chain.Add($"{s}", "go", further == 0 ? 0.5 : 0, ($"{further}", 0.5), ($"{Middle}", 0.5));
        }

        return chain;
    }

    private static GameBuilder RingOfSeven()
    {
        const int Period = 7;
        GameBuilder ring = Average;
        for (int s = 0; s < Period; s++)
        {
            ring.Add($"{s}", "on", s == Period / 2 ? Period : 0, $"{(s + 1) % Period}");
        }

        return ring;
    }

    /// <summary>Every method gives the first state's value, or the gain.</summary>
    private Law Gives(string statement, double value, Func<GameBuilder> describe) =>
        Law.HardCase(statement, () => ExpectValue(describe(), value));

    private void ExpectValue(GameBuilder builder, double value)
    {
        MarkovGame game = Exhibits.Note(builder.Build());
        double allowed = double.IsFinite(value) ? DefaultTolerance * Math.Max(1, Math.Abs(value)) : 0;
        foreach (GameMethod method in Methods(game))
        {
            GameSolution solution = solver.Converge(game, new GameOptions { Method = method });
            Expect.Equal(value, solution.Gain?.Value ?? solution.Values[0], allowed, $"{method}'s value");
            solution.ExpectProven(game);
        }
    }

    private void ExpectNoValue(GameBuilder builder, Func<SolveStatus, bool> saysSo)
    {
        MarkovGame game = Exhibits.Note(builder.Build());
        foreach (GameMethod method in Methods(game))
        {
            SolveStatus status = solver.Solve(game, new GameOptions { Method = method }).Status;
            Expect.That(
                saysSo(status),
                $"Expected {method} to say that there is no one value, but its status is {status}."
            );
        }
    }

    private void CheckLongWalk()
    {
        const int Length = 2000;
        const double Steps = Length * Length / 4.0;
        GameBuilder walk = Total.Terminal("0").Terminal($"{Length}");
        for (int s = 1; s < Length; s++)
        {
            walk.Add($"{s}", "step", 1, ($"{s - 1}", 0.5), ($"{s + 1}", 0.5));
        }

        MarkovGame game = Exhibits.Note(walk.Build());
        double value = solver.Converge(game).Values[game.IndexOf($"{Length / 2}")];
        Expect.Equal(Steps, value, DefaultTolerance * Steps, "the value");
    }
}
