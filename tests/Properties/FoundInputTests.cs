using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;
using StochasticGames.Tests;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Samples.MeanFieldSample;

namespace StochasticGames.Properties;

/// <summary>
/// Inputs that break a law only once in hundreds or thousands of draws, so that a default run misses them.
/// </summary>
public sealed class FoundInputTests
{
    /// <summary>The default tolerance, on values of up to 100.</summary>
    private const double StrongCouplingResidual = 1e-6;

    /// <summary>In each, Optimized's full Newton steps cycle, and policy iteration diverges.</summary>
    private static readonly MeanFieldSample[] GamesWithKinks =
    [
        new([4], Steps: 3, Exponent: 1.7, Extras.All & ~(Extras.Truncated | Extras.Terrain), Seed: 8546),
        new([7], Steps: 2, Exponent: 3, Extras.Bounded | Extras.Kernel | Extras.Terrain, Seed: 9742),
        new([16], Steps: 2, Exponent: 3, Extras.Truncated | Extras.Bounded | Extras.Congestion, Seed: 7881),
        new([27], Steps: 3, Exponent: 3, Extras.Truncated | Extras.Kernel, Seed: 1382),
        new([4, 4], Steps: null, Exponent: 3, Extras.Truncated | Extras.TerminalCrowding, Seed: 6103),
    ];

    /// <summary>Nothing diffuses, so play lasts for over a hundred steps of the scheme.</summary>
    private static readonly IsaacsSample LongPlay = new()
    {
        Dimension = 2,
        Nodes = 7,
        FirstAxisIsLonger = true,
        MaxControls = 1,
        MinControls = 2,
        Radius = 0,
        Cost = 3,
        Diffusion = 0,
        Drift = 0,
        Discount = 0.5,
        MaxStops = false,
        MinStops = false,
        HasTies = false,
        Seed = 6321,
    };

    public static TheoryData<string> Names => Engines.Names;

    /// <summary>Both games are worth 0, and huge payoffs cancel only against an action that is not played.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void ATieOfZeroWithPayoffsThatCancelConverges(string engine)
    {
        var rules = new GameRules { Discount = 0.1, Substochastic = true };
        var here = new GameBuilder(rules);
        var later = new GameBuilder(rules);
        later.Add("start", "wait", "end", 0);
        later.Add("start", "wait", "enter", 0, ("pennies", 1));
        foreach ((string row, double sign) in new[] { ("heads", 1.0), ("tails", -1.0) })
        {
            here.Add("pennies", row, "heads", 1e9 * sign);
            here.Add("pennies", row, "tails", -1e9 * sign);
            here.Add("pennies", row, "decline", 0);
            later.Add("pennies", row, "heads", 3e12 * sign);
            later.Add("pennies", row, "tails", -2e12 * sign);
        }

        foreach (MarkovGame game in new[] { here.Build(), later.Build() })
        {
            GameSolution solution = Engines.Named(engine).Games.Solve(game);
            Assert.True(solution.Converged, solution.Reason);
            Assert.InRange(0, solution.Lower[0], solution.Upper[0]);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void MeanFieldAutoConvergesWhereFullNewtonStepsCycle(string engine)
    {
        foreach (MeanFieldSample game in GamesWithKinks)
        {
            MeanFieldSample sample = StronglyCoupled(game);
            MeanFieldProblem problem = sample.Problem();
            MeanFieldSolution solution = Engines.Named(engine).MeanField.Solve(problem);
            Assert.True(solution.Converged, $"Seed {sample.Seed}: {solution.Reason}");

            var chain = new MeanFieldChain(problem, sample.Profile);
            double residual = chain.Residuals(MeanFieldUnknowns.Of(problem, solution)).ToVector().Norm();
            Assert.InRange(residual, 0, StrongCouplingResidual);
        }
    }

    /// <summary>Reference's <c>auto</c> does not need its last resort for these games, so it is run alone.</summary>
    [Fact]
    public void ReferencesDampedStepsConvergeWhereFullOnesCycle()
    {
        foreach (MeanFieldSample game in GamesWithKinks)
        {
            var scheme = new Reference.MeanField.Scheme(StronglyCoupled(game).Problem());
            var progress = new Reference.MeanField.Progress(scheme, new MeanFieldOptions());
            Assert.Equal(Stop.Converged, progress.Follow(new Reference.MeanField.DampedNewton(scheme, progress).Solve));
        }
    }

    /// <summary>
    /// MAX has no choice, so the first inner loop of nested policy iteration solves the whole equation.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AnInnerLoopEndsWithinTheToleranceWherePlayIsLong(string engine)
    {
        IIsaacsSolver solver = Engines.Named(engine).Isaacs;
        IsaacsProblem problem = LongPlay.Problem();
        var options = new IsaacsOptions { Method = IsaacsMethod.PolicyIteration, MaxIterations = 1 };

        IsaacsSolution first = solver.Solve(problem, options);
        IsaacsSolution truth = solver.Solve(problem, new IsaacsOptions { Tolerance = 0 });
        Assert.InRange(first.Values.Minus(truth.Values).Norm(), 0, options.Tolerance * truth.Values.Norm());
    }

    private static MeanFieldSample StronglyCoupled(MeanFieldSample game) =>
        game with
        {
            Strength = 10,
            Viscosity = 0.03,
        };
}
