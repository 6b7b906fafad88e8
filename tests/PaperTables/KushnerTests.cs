using StochasticGames.Finite;
using StochasticGames.Papers.Kushner;
using StochasticGames.Tests;

namespace StochasticGames.PaperTables;

/// <summary>The printed (3.8) tends to γ/(π·Ue), where U is the upper triangle of P with its diagonal.</summary>
public sealed class KushnerTests
{
    [Theory]
    [InlineData(0.5, 0.5, 1, 1)]
    [InlineData(0.25, 0.75, 2, 7)]
    [InlineData(0.9, 0.1, -1, 3)]
    public void ThePrintedErgodicIterationFindsAMultipleOfTheGain(
        double forth,
        double back,
        double first,
        double second
    )
    {
        MarkovGame game = new GameBuilder(new GameRules { Criterion = Criterion.Average })
            .Add("1", "go", first, ("1", 1 - forth), ("2", forth))
            .Add("2", "go", second, ("1", back), ("2", 1 - back))
            .Build();
        double pi = back / (forth + back);
        double gain = (pi * first) + ((1 - pi) * second);
        Assert.All(Engines.Both, engine =>
        {
            Assert.Equal(gain / (pi + ((1 - pi) * (1 - back))), PrintedErgodicIteration.Limit(engine, game, 0), 1e-10);
            Assert.Equal(
                gain,
                engine.Games.Solve(game, new GameOptions { Method = GameMethod.GaussSeidel }).Gain!.Value,
                1e-7
            );
        });
    }

    [Fact]
    public void TheDiffusionSatisfiesTheIsaacsCondition() =>
        Assert.All(Engines.Both, engine =>
            Assert.All(
                new IsaacsReport(
                    engine,
                    DiffusionChain.Absorbing,
                    engine.Games.Solve(DiffusionChain.Absorbing)
                ).PureSuffices,
                Assert.True
            )
        );
}
