using Fractions;
using StochasticGames.Finite;
using StochasticGames.Verification;
using StochasticGames.Verification.Exact;

namespace StochasticGames.Properties;

/// <summary>The checker vouches for the solvers, so it is itself held to cases worked by hand.</summary>
public sealed class ExactCheckerTests
{
    private static MarkovGame Pennies(Moves moves) =>
        new GameBuilder(0.5, moves)
            .Add("s", "H", "H", 3, "s")
            .Add("s", "H", "T", -1, "s")
            .Add("s", "T", "H", -2, "s")
            .Add("s", "T", "T", 1, "s")
            .Build();

    [Fact]
    public void OfTwoBoundsEachStateKeepsTheLesser() => Assert.Equal<Fraction>([1, 2], Rationals.Least([1, 3], [4, 2]));

    [Theory]
    [InlineData(Moves.Simultaneous, 0, 2)]
    [InlineData(Moves.MaxFirst, -3, 2)]
    [InlineData(Moves.MinFirst, 0, 4)]
    public void UniformPlayGuaranteesWhatTheBestReplyLeaves(Moves moves, double max, double min)
    {
        MarkovGame game = Pennies(moves);
        Assert.Equal([max], ExactChecker.Guarantee(game, Strategy.Create(game, Player.Max, (_, _, _) => 1)));
        Assert.Equal([min], ExactChecker.Guarantee(game, Strategy.Create(game, Player.Min, (_, _, _) => 1)));
    }

    [Fact]
    public void OneStepBoundSumsTheLargestResidual()
    {
        // From v = 0, U v = (1, 3) and ξ = 3; η = 1.
        MarkovGame game = new GameBuilder(0.5).Add("a", "go", 1, "b").Add("b", "go", 3, "a").Build();
        Assert.Equal([2, 4], ExactChecker.Bound(game, Strategy.Create(game, Player.Max, (_, _, _) => 1), [0, 0]));
        Assert.Equal([4, 6], ExactChecker.Bound(game, Strategy.Create(game, Player.Min, (_, _, _) => 1), [0, 0]));
    }

    [Fact]
    public void ResultsAreRoundedOutward()
    {
        MarkovGame game = new GameBuilder(0.25).Add("a", "stay", 1, "a").Build();
        double lower = ExactChecker.Guarantee(game, Strategy.Create(game, Player.Max, (_, _, _) => 1))[0];
        double upper = ExactChecker.Guarantee(game, Strategy.Create(game, Player.Min, (_, _, _) => 1))[0];
        Assert.Equal(upper, Math.BitIncrement(lower));
        Assert.InRange(new Fraction(4, 3), Rationals.Of(lower), Rationals.Of(upper));
    }

    [Theory]
    [InlineData(-0.0)]
    [InlineData(0.1)]
    [InlineData(-1e-310)]
    [InlineData(double.Epsilon)]
    [InlineData(double.MaxValue)]
    public void DoublesSurviveTheRoundTrip(double x) =>
        Assert.Equal([x, x], [Rationals.Floor(Rationals.Of(x)), Rationals.Ceiling(Rationals.Of(x))], (a, b) => a == b);

    [Theory]
    [InlineData(Criterion.Total, 4, double.PositiveInfinity)]
    [InlineData(Criterion.Average, 0, 1.5)]
    public void WithoutADiscountTheBestReplyEndsOrCycles(Criterion criterion, double fromLeaving, double fromCycling)
    {
        // From a, the better way out pays 4 and staying nothing. The cycle b, c pays 3 every two steps.
        MarkovGame game = new GameBuilder(new GameRules { Criterion = criterion })
            .Add("a", "stay", 0, "a")
            .Add("a", "cheap", 1, "over")
            .Add("a", "slow", 2, ("a", 0.5), ("over", 0.5))
            .Add("b", "out", 9, "over")
            .Add("b", "on", 4, "c")
            .Add("c", "on", -1, "b")
            .Terminal("over")
            .Build();
        Assert.Equal(
            [fromLeaving, fromCycling, fromCycling, 0],
            ExactChecker.Guarantee(game, Strategy.Create(game, Player.Min, (_, _, _) => 1))
        );
    }
}
