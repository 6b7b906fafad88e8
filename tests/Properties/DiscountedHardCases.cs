using System.Globalization;
using StochasticGames.Finite;
using StochasticGames.Formats;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>Kinds of fault that users have reported against other solvers, each with its value in closed form.</summary>
public sealed class DiscountedHardCases
{
    public static TheoryData<string> EngineNames => Engines.Names;

    [Fact]
    public void StoppingOnTheSpanCorrectsTheVector() => AllMethodsGive(
        new GameBuilder(0.99).Add("a", "go", 1, ("a", 0.75), ("b", 0.25)).Add("b", "go", 2, ("a", 0.25), ("b", 0.75)).Build(), 150 - (0.5 / 0.505), 150 + (0.5 / 0.505));

    [Theory]
    [InlineData(1, 0.9, 10)]
    [InlineData(0, 0.9, 0)]
    [InlineData(1, 0, 1)]
    [InlineData(1, 0.999, 1000)]
    public void ZeroSpanIsNotZeroError(double reward, double discount, double value) =>
        AllMethodsGive(new GameBuilder(discount).Add("a", "stay", reward, "a").Add("b", "stay", reward, "b").Build(), value, value);

    [Theory]
    [MemberData(nameof(EngineNames))]
    public void AnIterationCapIsReported(string engine)
    {
        MarkovGame game = new GameBuilder(0.999).Add("a", "stay", 1, "a").Terminal("b").Build();
        GameSolution solution = Engines.Named(engine).Games.Solve(game, new GameOptions { Method = GameMethod.ValueIteration, MaxIterations = 250 });
        Assert.Equal((SolveStatus.IterationLimit, 250), (solution.Status, solution.Iterations));
        Assert.InRange(1000 - 1e-9, solution.Lower[0], solution.Upper[0]);
    }

    [Fact]
    public void TiedPoliciesDoNotSwapForEver() => AllMethodsGive(
        new GameBuilder(0.9)
            .Add("a", "1", 1, ("a", 0.1), ("b", 0.9)).Add("a", "2", 1, ("a", 0.2), ("b", 0.8))
            .Add("b", "1", 1, ("a", 0.1), ("b", 0.9)).Add("b", "2", 1, ("a", 0.2), ("b", 0.8)).Build(),
        10,
        10);

    [Theory]
    [MemberData(nameof(EngineNames))]
    public void DegenerateMatrix(string engine)
    {
        MatrixGameSolution solution = Engines.Named(engine).MatrixGames.Solve(new double[,] { { 1, 1, 0, 1 }, { 1, 1, 0, 1 }, { 0, 0, 1, 1 }, { 0, 0, 0, 0 } });
        Assert.Equal(0.5, solution.Value, 1e-15);
        Assert.All(solution.Max.Concat(solution.Min), p => Assert.True(p >= 0));
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e12, 0)]
    [InlineData(1, 1e6)]
    public void NoAbsolutePivotTolerance(double scale, double offset) => Assert.All(Engines.Both, engine =>
    {
        MatrixGameSolution solution = engine.MatrixGames.Solve(new[,] { { (3 * scale) + offset, offset - scale }, { offset - (2 * scale), scale + offset } });
        Assert.Equal(1, solution.Value / ((scale / 7) + offset), 1e-14);
        Assert.Equal(3.0 / 7, solution.Max[0], 1e-14);
    });

    [Theory]
    [MemberData(nameof(EngineNames))]
    public void NewtonReportsItsCycle(string engine)
    {
        MarkovGame game = GameFile.Read(Repository.Example("van-der-wal.json"));
        GameSolution newton = Engines.Named(engine).Games.Solve(game, new GameOptions { Method = GameMethod.Newton });
        Assert.Equal(SolveStatus.Cycle, newton.Status);
        Assert.Contains("period 2", newton.Reason, StringComparison.Ordinal);
        Gives(Engines.Named(engine).Games.Solve(game), 8, 0);
    }

    /// <summary>Badger, Huang and Petrik's counterexample to the line search of Filar and Tolwinski.</summary>
    [Fact]
    public void NoLineSearchStalls() => AllMethodsGive(
        new GameBuilder(0.6)
            .Add("s1", "-", "s3", -Math.Sqrt(0.5), "s3").Add("s1", "-", "s2", -Math.Sqrt(0.5), "s2")
            .Add("s2", "stay", -0.5, "s2").Add("s3", "stay", 0.5, "s3").Build(),
        -0.75 - Math.Sqrt(0.5),
        -1.25,
        1.25);

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99)]
    [InlineData(0.9999)]
    public void StrategiesNearTheEdgeOfTheSimplex(double discount) => Assert.All(Engines.Both, engine =>
    {
        GameSolution solution = engine.Games.Solve(GameFile.Read(Repository.Example("big-match.csv"), new GameFileOptions { Discount = discount }));
        Gives(solution, 0.5 / (1 - discount), 1 / (1 - discount), 0);
        Assert.Equal(1, solution.Max.At(0)[1] / ((1 - discount) / (2 - discount)), 1e-7);
    });

    [Fact]
    public void TerminalValuesCount() => AllMethodsGive(new GameBuilder(0.9).Add("0", "on", 0, "1").Add("1", "on", 0, "2").Add("2", "out", 1).Build(), 0.81, 0.9, 1);

    [Fact]
    public void RowsThatDoNotSumToOne()
    {
        static MarkovGame Build(double a, double b, double c) => new GameBuilder(0.9).Add("s", "up", "left", 1, ("s", a), ("t", b), ("u", c)).Terminal("t").Terminal("u").Build();

        Assert.StartsWith("state 's', actions 'up' and 'left': the probabilities sum to 0.66", Assert.Throws<InvalidInputException>(() => Build(1.0 / 3, 1.0 / 3, 0)).Message, StringComparison.Ordinal);
        Assert.Contains("rescaled", Assert.Single(Build(0.333333, 0.333333, 0.333333).Warnings), StringComparison.Ordinal);
        AllMethodsGive(Build(0.333333, 0.333333, 0.333333), 1 / 0.7, 0, 0);
        Assert.Empty(Build(0.5, 0.25, 0.2500000000000002).Warnings);
    }

    [Fact]
    public void SparseInputStaysSparse()
    {
        // A dense matrix would take 8 TB, so finishing is the test.
        const int States = 1_000_000;
        var ring = new IndexedGameBuilder(States, new GameRules { Discount = 0.999 });
        for (int state = 0; state < States; state++)
        {
            ring.State().Action().Outcome(state == 0 ? 1 : 0).To((state + 1) % States);
        }

        GameSolution solution = Engines.Named("optimized").Games.Solve(ring.Build());
        Assert.True(solution.Converged);
        Assert.Equal(Math.Pow(0.999, 1000), solution.Values[^1000], 1e-8);
    }

    [Fact]
    public void NumbersReadTheSameInEveryLocale()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            using var scratch = new Scratch();
            string path = scratch.Write("a.csv", "state,action,next_state,probability,reward\na,x,b,1,0.25\n");
            Assert.Equal(0.25, GameFile.Read(path, new GameFileOptions { Discount = 0.5 }).Outcome(0, 0, 0).Reward);
            Assert.EndsWith("1.25", Assert.Throws<InvalidInputException>(() => GameFile.Read(path, new GameFileOptions { Discount = 1.25 })).Message, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void PutermansTwoStateExample() => AllMethodsGive(
        new GameBuilder(0.95).Add("1", "a", 5, ("1", 0.5), ("2", 0.5)).Add("1", "b", 10, "2").Add("2", "a", -1, "2").Build(), -60.0 / 7, -20);

    [Fact]
    public void Forest() => AllMethodsGive(GameFile.Read(Repository.Example("forest.csv"), new GameFileOptions { Discount = 0.9 }), 26.244, 29.484, 33.484);

    private static void AllMethodsGive(MarkovGame game, params double[] values) => Assert.All(
        from engine in Engines.Both from method in Enum.GetValues<GameMethod>() select engine.Games.Solve(game, new GameOptions { Method = method }),
        solution => Gives(solution, values));

    private static void Gives(GameSolution solution, params double[] values)
    {
        Assert.True(solution.Converged, solution.Reason);
        Assert.Equal(values, solution.Values, (a, b) => Math.Abs(a - b) <= 1e-8 * values.Max(Math.Abs));
    }
}
