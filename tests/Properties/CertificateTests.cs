using FsCheck;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties;

/// <summary>The checker's proofs for large games, which start from what a solver proposes.</summary>
public sealed class CertificateTests
{
    private static readonly IGameSolver Honest = ReferenceEngine.Instance.Games;

    [Theory]
    [InlineData(Criterion.Discounted)]
    [InlineData(Criterion.Total)]
    [InlineData(Criterion.Average)]
    public void ACertificateIsTrueWhateverIsProposed(Criterion criterion)
    {
        Arbitrary<GameSample> games =
            criterion == Criterion.Discounted
                ? GameGenerator.Quick
                : GameGenerator.Undiscounted(criterion, rare: false);
        const string Statement = "a certified bound is never better than the exact guarantee";
        Law.ForAll(Statement, cases: 150, games, Inputs.OneOf(false, true), CheckCertificates).Check(new GateOptions());
    }

    /// <summary>The game is too large to be solved at once, and small enough for that to be the last resort.</summary>
    [Fact]
    public void ACertificateThatDoesNotSufficeGivesWayToTheExactGuarantee()
    {
        const int States = ExactChecker.MostStatesToSolve / 2;
        var builder = new GameBuilder(discount: 0.5);
        for (int state = 0; state < States; state++)
        {
            builder.Add($"{state}", "on", state / 7.0, $"{(state + 1) % States}");
        }

        MarkovGame game = builder.Build();
        Strategy only = Honest.Solve(game).Min;
        double[] bound = ExactChecker.Guarantee(game, only, new Liar(new Random(1), size: 1), suffices: _ => false);
        Assert.Equal(ExactChecker.Guarantee(game, only), bound);
    }

    private static void CheckCertificates(GameSample given, bool hasOnlyCosts)
    {
        Criterion criterion = given.Rules.Criterion;
        GameSample signed = hasOnlyCosts ? given.MapRewards(reward => Math.Min(0, reward)) : given;
        GameSample sample = criterion == Criterion.Average ? given.Endless() : signed;
        MarkovGame game = sample.Build();
        var draws = new Draws(sample);
        Strategy g = draws.Strategy(game, Player.Min);
        double[] exact = ExactChecker.Guarantee(game, g);

        double[]? fromLies = FirstCertified(game, g, new Liar(new Random(sample.Salt), draws.Size));
        double[]? certified = FirstCertified(game, g, Honest);
        Expect.AtMost(exact, fromLies ?? exact, 0, "a bound from a wrong proposal to hold");
        Expect.AtMost(exact, certified ?? exact, 0, "the bound to hold");

        // With rewards of both signs a total need not have a certificate, and one step bounds only the greatest gain.
        bool mayLackOne = criterion == Criterion.Total && !hasOnlyCosts;
        bool hasSeveralGains = criterion == Criterion.Average && exact.Min() < exact.Max();
        if (!mayLackOne && !hasSeveralGains)
        {
            Expect.Equal(exact, certified ?? [], Solving.DefaultTolerance * draws.Size, "the bound");
        }
    }

    private static double[]? FirstCertified(MarkovGame game, Strategy strategy, IGameSolver proposer) =>
        ExactChecker.Certified(game, strategy, proposer, suffices: _ => true);

    /// <summary>Proposes the solution less a constant, with up to a third of the entries far off.</summary>
    private sealed class Liar(Random random, double size) : IGameSolver
    {
        public GameSolution Solve(
            MarkovGame game,
            GameOptions? options = null,
            CancellationToken cancellation = default
        )
        {
            GameSolution solution = Honest.Solve(game, options, cancellation);
            double shift = size * random.NextDouble();
            int sixthsFarOff = random.Next(3);
            double[] wrong =
            [
                .. solution.Values.Select(value => random.Next(6) < sixthsFarOff ? FarOff() : value - shift),
            ];
            return solution with { Values = [.. wrong], Upper = [.. wrong] };
        }

        private double FarOff() => random.GetItems([double.NegativeInfinity, -size, 0], 1)[0];
    }
}
