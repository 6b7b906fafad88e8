using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Verification;

namespace StochasticGames.Properties;

public sealed class AnswerCheckerTests
{
    private static readonly IGameSolver Honest = OptimizedEngine.Instance.Games;

    private static MarkovGame Pennies =>
        new GameBuilder(0.5)
            .Add("s", "H", "H", 3, "s")
            .Add("s", "H", "T", -1, "s")
            .Add("s", "T", "H", -2, "s")
            .Add("s", "T", "T", 1, "s")
            .Build();

    /// <summary>The value is 2/7. Uniform play earns 0 and pays 2.</summary>
    [Fact]
    public void ErrorAndLossesAreThoseWorkedByHand()
    {
        AnswerReport report = AnswerChecker.Check(
            Pennies,
            new GameAnswer([1])
            {
                Max =
                [
                    [0.5, 0.5],
                ],
                Min =
                [
                    [0.5, 0.5],
                ],
            },
            0.1
        );
        Assert.Equal(
            [5.0 / 7, 5.0 / 7, 2.0 / 7, 12.0 / 7, 0.2 / 7],
            [report.ErrorAtLeast, report.ErrorAtMost, report.MaxLoss!.Value, report.MinLoss!.Value, report.Allowed],
            (a, b) => Math.Abs(a - b) < 1e-14
        );
        Assert.Equal(2.0 / 7, AnswerChecker.Check(Pennies, new GameAnswer([0])).ErrorAtLeast, 1e-14);
        Assert.False(report.Passed);
    }

    [Theory]
    [InlineData(3.0 / 7, 2.0 / 7, true)]
    [InlineData(0.5, 2.0 / 7, false)]
    [InlineData(3.0 / 7, 0.5, false)]
    public void ARightValueNeedsRightStrategies(double heads, double left, bool passes) =>
        Assert.Equal(
            passes,
            AnswerChecker
                .Check(
                    Pennies,
                    new GameAnswer([2.0 / 7])
                    {
                        Max =
                        [
                            [heads, 1 - heads],
                        ],
                        Min =
                        [
                            [left, 1 - left],
                        ],
                    }
                )
                .Passed
        );

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5, 0.4)]
    [InlineData(1.5, -0.5)]
    [InlineData(0.5, 0.25, 0.25)]
    public void AStrategyMustBeADistribution(params double[] max) =>
        Assert.StartsWith(
            "state 's': 'max' must be 2",
            Assert
                .Throws<InvalidInputException>(() => AnswerChecker.Check(Pennies, new GameAnswer([0]) { Max = [max] }))
                .Message,
            StringComparison.Ordinal
        );

    /// <summary>512 roundings of 1, summed over the horizon, whatever the penalty that is never paid.</summary>
    [Theory]
    [InlineData(0, 0.75, 4)]
    [InlineData(8, 0.75, 4)]
    [InlineData(1e12, 0, 1)]
    public void AValueOfZeroIsAllowedNothingForAnUnpaidPenalty(double penalty, double discount, double scale) =>
        Assert.Equal(
            Math.ScaleB(512 * scale, -53),
            AnswerChecker
                .Check(
                    new GameBuilder(discount).Add("s", "rest", 0, "s").Add("s", "err", -penalty, "s").Build(),
                    new GameAnswer([0])
                )
                .Allowed
        );

    /// <summary>Without a tolerance, the checker's own width is allowed four times over.</summary>
    [Fact]
    public void TheCheckersOwnWidthIsAllowed()
    {
        AnswerReport report = AnswerChecker.Check(Pennies, new GameAnswer([2.0 / 7]), tolerance: 0);
        Assert.Equal(4 * (report.Upper[0] - report.Lower[0]), report.Allowed);
    }

    [Fact]
    public void ThePlayersMayHaveDifferentNumbersOfActions()
    {
        MarkovGame game = new GameBuilder(0).Add("s", "a", "x", 1).Add("s", "b", "x", 2).Add("s", "c", "x", 4).Build();
        AnswerReport report = AnswerChecker.Check(
            game,
            new GameAnswer([4])
            {
                Max =
                [
                    [0, 1, 0],
                ],
                Min =
                [
                    [1],
                ],
            }
        );
        Assert.Equal((2, 0), (report.MaxLoss, report.MinLoss));
    }

    [Fact]
    public void WhatIsMissingIsRefusedByName()
    {
        Assert.Contains(
            "state 's' is NaN",
            Assert
                .Throws<InvalidInputException>(() => AnswerChecker.Check(Pennies, new GameAnswer([double.NaN])))
                .Message,
            StringComparison.Ordinal
        );
        Assert.All([new GameAnswer([0]) { Max = [] }, new GameAnswer([0]) { Min = [] }], answer =>
            Assert.Throws<InvalidInputException>(() => AnswerChecker.Check(Pennies, answer))
        );
        Assert.Throws<InvalidInputException>(() => AnswerChecker.Check(Pennies, new GameAnswer([0, 0])));
        Assert.Throws<ArgumentNullException>("game", () => AnswerChecker.Check(null!, new GameAnswer([0])));
        Assert.Throws<ArgumentNullException>("answer", () => AnswerChecker.Check(Pennies, null!));
        Assert.Throws<ArgumentNullException>("strategy", () => ExactChecker.Bound(Pennies, null!, [0]));
        Assert.Throws<ArgumentNullException>("game", () => ExactChecker.Bound(null!, Honest.Solve(Pennies).Max, [0]));
    }

    /// <summary>
    /// The doubles nearest to 0.3 and 0.7 sum to less than 1, which counts under a discount and not without one.
    /// </summary>
    [Fact]
    public void ARowIsScaledToOneOnlyWithoutADiscount()
    {
        Assert.Equal(double.PositiveInfinity, Worth(new GameRules { Criterion = Criterion.Total }));
        Assert.InRange(
            Worth(new GameRules { Discount = 1 - Math.ScaleB(1, -30) }),
            Math.ScaleB(1, 30) - 100,
            Math.ScaleB(1, 30) - 10
        );

        static double Worth(GameRules rules)
        {
            MarkovGame game = new GameBuilder(rules)
                .Add("a", "on", 1, ("a", 0.3), ("b", 0.7))
                .Add("b", "on", 1, ("a", 0.3), ("b", 0.7))
                .Build();
            return ExactChecker.Guarantee(game, Strategy.Create(game, Player.Max, (_, _, _) => 1))[0];
        }
    }

    /// <summary>MAX plays its second row, so (0, 1) is a reply to that row, and the worse one.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 3)]
    public void AReplyIsToTheFirstPlayersAction(int reply, double loss)
    {
        MarkovGame game = new GameBuilder(0, Moves.MaxFirst)
            .Add("s", "a", "x", 9)
            .Add("s", "a", "y", 0)
            .Add("s", "b", "x", 2)
            .Add("s", "b", "y", 5)
            .Build();
        Assert.Equal(
            loss,
            AnswerChecker
                .Check(
                    game,
                    new GameAnswer([2])
                    {
                        Max =
                        [
                            [0, 1],
                        ],
                        Min =
                        [
                            [1 - reply, reply],
                        ],
                    }
                )
                .MinLoss
        );
    }

    [Theory]
    [InlineData(1.0, 1, true)]
    [InlineData(null, 1, true)]
    [InlineData(1.001, 1, false)]
    [InlineData(1.0, 1.001, false)]
    public void AnAverageAnswerNeedsItsGainAndItsRelativeValues(double? gain, double relative, bool passes) =>
        Assert.Equal(
            passes,
            AnswerChecker
                .Check(
                    new GameBuilder(new GameRules { Criterion = Criterion.Average })
                        .Add("a", "on", 0, "b")
                        .Add("b", "on", 2, "a")
                        .Build(),
                    new GameAnswer([0, relative]) { Gain = gain }
                )
                .Passed
        );

    [Theory]
    [InlineData(1e-17, true)]
    [InlineData(1e-9, false)]
    public void AValueOfZeroIsAllowedRoundingOnly(double claim, bool passes) =>
        Assert.Equal(
            passes,
            AnswerChecker
                .Check(
                    new GameBuilder(0.5)
                        .Add("s", "H", "H", 1, "s")
                        .Add("s", "H", "T", -1, "s")
                        .Add("s", "T", "H", -1, "s")
                        .Add("s", "T", "T", 1, "s")
                        .Build(),
                    new GameAnswer([claim])
                )
                .Passed
        );

    /// <summary>A walk that may idle for free on each rung, beside a trap whose cost never ends.</summary>
    [Fact]
    public void ALargeTotalRewardIsProvenWithoutSolvingInFractions()
    {
        const int Length = 300;
        GameBuilder builder = new GameBuilder(new GameRules { Criterion = Criterion.Total })
            .Terminal("0")
            .Add("trap", "stay", -1, "trap");
        MarkovGame game = Enumerable
            .Range(1, Length)
            .Aggregate(builder, (walk, s) =>
                walk.Add($"{s}", "step", -0.1, ($"{s - 1}", 0.6), ($"{Math.Min(s + 1, Length)}", 0.4))
                    .Add($"{s}", "fall", 0, "trap")
                    .Add($"{s}", "idle", s % 100 == 0 ? 0 : -1, $"{s}")
            )
            .Build();
        double[] values = [.. Honest.Solve(game, new GameOptions { Tolerance = 1e-11 }).Values];
        Assert.True(AnswerChecker.Check(game, new GameAnswer(values)).Passed);
        values[57] += 1e-5;
        AnswerReport report = AnswerChecker.Check(game, new GameAnswer(values));
        Assert.Equal((57, true), (report.WorstState, report.ErrorAtLeast > report.Allowed));
    }
}
