using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Optimized.Finite;

namespace StochasticGames.Properties;

/// <summary>Optimized's discounted methods have one rule of progress. It is fed made-up sweeps here.</summary>
public sealed class OptimizedFiniteStallTests
{
    /// <summary>Beyond any method's patience on the game below, which is about 1000 iterations.</summary>
    private const int Descent = 2000;

    [Theory]
    [InlineData(GameMethod.Auto)]
    [InlineData(GameMethod.HoffmanKarp)]
    [InlineData(GameMethod.Newton)]
    [InlineData(GameMethod.ModifiedNewton)]
    public void ASteadyDescentTowardsALuckyRecordIsNoStall(GameMethod method)
    {
        var builder = new IndexedGameBuilder(1, new GameRules { Discount = 0.5 });
        MarkovGame game = builder.State().Action().Outcome(1).To(0).Build();
        var rule = new Optimized.Finite.StoppingRule(game, new GameOptions { Method = method }, default);
        Bounds record = BoundsOfResidual(game, 1);

        Assert.Null(Check(n: 0, residual: 1));
        for (int n = 1; n <= Descent; n++)
        {
            Assert.Null(Check(n, residual: (2 * Descent) - n));
        }

        Assert.Equal(Stop.Stalled, Check(Descent + 1, residual: Descent));

        // The iterates all differ, so that none is taken for a cycle.
        Stop? Check(int n, double residual) =>
            rule.Check(n, new BoundedIterate([n], BoundsOfResidual(game, residual), record));
    }

    private static Bounds BoundsOfResidual(MarkovGame game, double residual)
    {
        var values = new Extent(1, 1);
        var change = new Extent(-residual, residual);
        return new Bounds(game, new Improvement(values, values, change, Proven: change, Slack: 0, Magnitude: 1));
    }
}
