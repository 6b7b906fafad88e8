using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Tests;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties;

/// <summary>That <c>check</c> agrees with <c>solve</c>, and that no penalty buys a wrong answer a pass.</summary>
public sealed class CheckScaleTests
{
    private static readonly Engine Proposer = OptimizedEngine.Instance;

    [Theory]
    [MemberData(nameof(Engines.Names), MemberType = typeof(Engines))]
    public void WhatConvergesPasses(string engine)
    {
        const int Cases = 90;
        Gen<GameSample> games = Gen.OneOf(
            MixedScales.Penalized.Generator.Select(game => game.Penalized()),
            MixedScales.RareEvents.Generator,
            GameGenerator.Undiscounted(Criterion.Average, rare: true).Generator.Select(game => game.Endless())
        );
        int converged = 0;
        Law.ForAll("check passes what solve calls converged", Cases, games.ToArbitrary(), sample =>
            {
                MarkovGame game = sample.Build().WithInitialStates([0]);
                GameSolution solution = Engines.Named(engine).Games.Solve(game);
                if (solution.Converged)
                {
                    converged++;
                    Assert.True(AnswerChecker.Check(game, AnswerOf(solution), engine: Proposer).Passed);
                }
            })
            .Check(new GateOptions());

        // Only the last of the three kinds can have several gains.
        Assert.InRange(converged, Cases / 2, Cases);
    }

    [Fact]
    public void AnErrorOfAHundredthIsRefutedBesideAnyPenalty() =>
        Law.ForAll("check refutes an error beside a penalty", 60, MixedScales.Penalized, sample =>
            {
                MarkovGame game = sample.Penalized().Build();
                GameAnswer right = AnswerOf(Proposer.Games.Solve(game));
                GameAnswer wrong = right.Gain is { } gain
                    ? right with
                    {
                        Gain = gain + 0.01,
                    }
                    : right with
                    {
                        Values = [right.Values[0] + 0.01, .. right.Values.Skip(1)],
                    };
                if (game.IsIdle(0) && right.Gain is null)
                {
                    // A state in which nothing happens borrows the scale of the others, so the error goes into all of
                    // them.
                    wrong = right with { Values = [.. right.Values.Select(value => value + 0.01)] };
                }

                AnswerReport report = AnswerChecker.Check(game, wrong, engine: Proposer);
                Assert.True(report.ErrorAtLeast > report.Allowed);
            })
            .Check(new GateOptions());

    /// <summary>Too large to solve in fractions, so the certificates must keep the scales apart.</summary>
    [Theory]
    [InlineData(Criterion.Discounted)]
    [InlineData(Criterion.Total)]
    [InlineData(Criterion.Average)]
    public void ALargeGameIsProvenBesideAPenalty(Criterion criterion)
    {
        const int Length = 150;
        var builder = new GameBuilder(
            new GameRules { Criterion = criterion, Discount = criterion == Criterion.Discounted ? 0.99 : null }
        );
        for (int s = 0; s < Length; s++)
        {
            builder
                .Add($"{s}", "jump", 2, "cliff")
                .Add($"{s}", "walk", 0.1 * (s % 7), ($"{s}", 0.3), ($"{s + 1}", 0.7));
        }

        builder.Add("cliff", "climb", -1.1e30, "0");
        MarkovGame game = (
            criterion == Criterion.Average ? builder.Add($"{Length}", "again", 0, "0") : builder.Terminal($"{Length}")
        ).Build();
        GameAnswer right = AnswerOf(Proposer.Games.Solve(game));
        Assert.True(AnswerChecker.Check(game, right, engine: Proposer).Passed);

        double[] values = [.. right.Values];
        values[57] += 1e-4;
        AnswerReport report = AnswerChecker.Check(game, right with { Values = values }, engine: Proposer);
        Assert.True(report.ErrorAtLeast > report.Allowed);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void OnlyAnInitialStateIsHeldToATinyValue(bool initial, bool passes)
    {
        MarkovGame game = new GameBuilder(new GameRules { Criterion = Criterion.Total })
            .Add("s", "on", 0, ("fail", 1e-12), ("safe", 1 - 1e-12))
            .Terminal("fail")
            .Terminal("safe")
            .Build()
            .WithInitialStates(initial ? [0] : [])
            .Reach([1]);
        Assert.Equal(passes, AnswerChecker.Check(game, new GameAnswer([0, 1, 0])).Passed);
    }

    /// <summary>The one-step game in 's' is matching pennies, with a row that leads to the trap.</summary>
    [Theory]
    [MemberData(nameof(Engines.Names), MemberType = typeof(Engines))]
    public void ATrapDoesNotHideTheNeedToMix(string name)
    {
        MarkovGame game = new GameBuilder(0.5)
            .Add("s", "H", "H", 1, "s")
            .Add("s", "H", "T", 0, "s")
            .Add("s", "T", "H", 0, "s")
            .Add("s", "T", "T", 1, "s")
            .Add("s", "err", "H", 0, "trap")
            .Add("s", "err", "T", 0, "trap")
            .Add("trap", "stay", -1e20, "trap")
            .Build();
        Engine engine = Engines.Named(name);
        Assert.Equal([false, true], new IsaacsReport(engine, game, engine.Games.Solve(game)).PureSuffices.ToArray());
    }

    private static GameAnswer AnswerOf(GameSolution solution) => new(solution.Values) { Gain = solution.Gain?.Value };
}
