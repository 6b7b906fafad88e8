using StochasticGames.Examples;
using StochasticGames.Finite;
using StochasticGames.Formats;
using StochasticGames.Optimized;
using StochasticGames.Tests;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties;

/// <summary>Kinds of fault that users have reported against other solvers, for the total and average criteria.</summary>
public sealed class UndiscountedHardCases
{
    private static GameBuilder Total => new(new GameRules { Criterion = Criterion.Total });

    private static GameBuilder Average => new(new GameRules { Criterion = Criterion.Average });

    [Fact]
    public void TheFirstPolicyNeverEnds() => AllMethodsGive(Total.Add("s", "stay", -1, "s").Add("s", "end", -2, "over").Terminal("over").Build(), -2);

    /// <summary>Haddad and Monmege's chain: each step changes the iterate by a millionth of its error.</summary>
    [Fact]
    public void SmallStepsAreNotConvergence()
    {
        GameBuilder chain = Total.Add("20", "go", 0, ("19", 0.7), ("21", 0.3)).Terminal("0").Terminal("40");
        foreach (int s in Enumerable.Range(1, 39).Where(s => s != 20))
        {
            chain.Add($"{s}", "go", s == 1 ? 0.5 : 0, ($"{s + Math.Sign(s - 20)}", 0.5), ("20", 0.5));
        }

        AllMethodsGive(chain.Build(), 0.7);
    }

    [Fact]
    public void TheStrategyReallyGoes() => Assert.All(
        AllMethodsGive(Total.Add("s", "loop", 0, "s").Add("s", "go", 1, "goal").Terminal("goal").Build(), 1), solution => Assert.Equal(1, solution.Max.At(0)[1]));

    [Fact]
    public void InfiniteValuesAreNamed() => Assert.All(
        AllMethodsGive(Total.Add("s", "stay", 1, "s").Add("s", "end", 5, "over").Terminal("over").Build(), double.PositiveInfinity),
        solution => Assert.Matches("\\+infinity.* state 's'$", Assert.Single(solution.Notes)));

    [Fact]
    public void EndlessPlayWithoutRewardIsNamed() => Assert.All(
        AllMethodsGive(Total.Add("a", "on", 0, "b").Add("b", "on", 0, "a").Add("b", "end", -1, "over").Terminal("over").Build(), 0),
        solution => Assert.Matches("never ends.* states 'a', 'b'$", Assert.Single(solution.Notes)));

    [Fact]
    public void AnOscillatingSumIsNoValue() => Assert.All(AllMethods(Total.Add("a", "on", 1, "b").Add("b", "on", -1, "a").Build()), solution =>
    {
        Assert.False(solution.Converged);
        Assert.Matches("need not end.* states 'a', 'b'$", Assert.Single(solution.Notes));
    });

    /// <summary>Far: (hold, advance) is a saddle point, with v = 3 + 5/2 + v/2. Near: the matrix game is worth 6, so MIN stops.</summary>
    [Fact]
    public void Duel() => Assert.All(AllMethodsGive(GameFile.Read(Repository.Example("duel.json")), 11), solution => Assert.Equal(5, solution.Values[1], 1e-7));

    [Fact]
    public void APeriodicChainConverges() => AllMethodsGive(Average.Add("a", "on", 0, "b").Add("b", "on", 2, "a").Build(), 1);

    [Fact]
    public void ALongPeriodConverges() => AllMethodsGive(Enumerable.Range(0, 7).Aggregate(Average, (ring, s) => ring.Add($"{s}", "on", s == 3 ? 7 : 0, $"{(s + 1) % 7}")).Build(), 1);

    [Fact]
    public void Forest() => AllMethodsGive(GameFile.Read(Repository.Example("forest.csv"), new GameFileOptions { Criterion = Criterion.Average }), 3.24);

    [Fact]
    public void AGainThatDependsOnTheStartNeverConverges() => Assert.All(AllMethods(Average.Add("a", "stay", 1, "a").Add("b", "stay", 2, "b").Build()), solution =>
    {
        Assert.Equal(SolveStatus.GainDependsOnStart, solution.Status);
        Assert.Matches("at least 1.999 from state 'b', and at most 1.001 from state 'a'", solution.Reason);
    });

    /// <summary>A symmetric walk from the middle of 0…n takes n²/4 steps: sweeps crawl, and policy steps must take over.</summary>
    [Fact]
    public void ALongRandomWalk()
    {
        const int Length = 2000;
        GameBuilder walk = Total.Terminal("0").Terminal($"{Length}");
        Enumerable.Range(1, Length - 1).ToList().ForEach(s => walk.Add($"{s}", "step", 1, ($"{s - 1}", 0.5), ($"{s + 1}", 0.5)));
        MarkovGame game = walk.Build();
        Assert.All(Engines.Both, engine => Assert.Equal(1e6, engine.Games.Converge(game).Values[game.IndexOf("1000")], 1e-2));
    }

    /// <summary>Neller and Presser give 0.5306, and holding at 21 on the first turn.</summary>
    [Fact]
    public void Pig()
    {
        var pig = new PigGame(100);
        GameSolution solution = OptimizedEngine.Instance.Games.Converge(pig.Build(), new GameOptions { Tolerance = 1e-9 });
        Assert.Equal([0.530592725, 0.530592725], [solution.Lower[PigGame.Start], solution.Upper[PigGame.Start]], (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal((0, 1), (solution.Max.At(pig.State(Player.Max, 0, 0, 20))[1], solution.Max.At(pig.State(Player.Max, 0, 0, 21))[1]));
    }

    private static GameSolution[] AllMethods(MarkovGame game) =>
        [.. from engine in Engines.Both from method in Solving.Methods(game) select engine.Games.Solve(game, new GameOptions { Method = method })];

    /// <summary>The first state's value, or the gain.</summary>
    private static GameSolution[] AllMethodsGive(MarkovGame game, double value)
    {
        GameSolution[] solutions = AllMethods(game);
        Assert.All(solutions, solution =>
        {
            Assert.True(solution.Converged, solution.Reason);
            Assert.Equal(value, solution.Gain?.Value ?? solution.Values[0], double.IsFinite(value) ? 1e-8 * Math.Max(1, Math.Abs(value)) : 0);
            solution.ExpectProven(game);
        });
        return solutions;
    }
}
