using FsCheck;
using StochasticGames.Finite;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of total-reward games.</summary>
internal sealed class TotalLaws(IGameSolver solver)
{
    /// <summary>The chance that a step ends a game in which every play ends.</summary>
    private const double Leak = 0.125;

    /// <summary>Kushner's ε, the least running cost under optional stopping.</summary>
    private const double LeastCost = 0.25;

    /// <summary>Above every stopping payment, with a running cost added.</summary>
    private const double LargestStoppedValue = 10;

    private static readonly Arbitrary<GameSample> Any = GameGenerator.Undiscounted(Criterion.Total, rare: true);
    private static readonly Arbitrary<GameSample> Plain = GameGenerator.Undiscounted(Criterion.Total, rare: false);

    public IEnumerable<Law> All =>
        [EarlyBounds, EarlyBoundsOfAuto, EndingGames, RewardsOfOneSign, LeakIsDiscount, Stopping];

    public Law EarlyBounds =>
        Law.ForAll(
            "total: the bounds hold whether or not play ends, under every method, stopped early or not",
            cases: 75,
            Runs.StoppedEarly(Any, 0, 1, 3, 12),
            (sample, options) => CheckBounds(sample, options with { Start = new Draws(sample).Vector() })
        );

    public Law EarlyBoundsOfAuto =>
        Law.ForAll("total: auto's bounds hold after a few steps from its own start", cases: 75, Any, sample =>
            CheckBounds(sample, new GameOptions { MaxIterations = 6 })
        );

    public Law EndingGames =>
        Law.ForAll(
            "total: every method converges if every play ends",
            cases: 60,
            Runs.AnyMethod(Plain),
            (sample, options) => CheckConverges(sample.Ending(Leak), options)
        );

    public Law RewardsOfOneSign =>
        Law.ForAll(
            "total: with perfect information and rewards of one sign, auto converges, infinite values included",
            cases: 150,
            Plain,
            Inputs.OneOf(1.0, -1.0),
            CheckRewardsOfOneSign
        );

    public Law LeakIsDiscount =>
        Law.ForAll("total: ending with probability 1 − β is discounting", cases: 40, Plain, CheckLeakIsDiscount);

    public Law Stopping =>
        Law.ForAll(
            "optional stopping keeps every iterate between the two stopping payments",
            cases: 50,
            Plain,
            Inputs.OneOf(1.0, 0.9),
            CheckStopping
        );

    private void CheckBounds(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Solve(game, options);
        solution.ExpectProven(game);
        bool claimsInfinity = solution.Converged && !solution.Values.All(double.IsFinite);
        Expect.That(!claimsInfinity || solution.Notes.Count > 0, $"An infinite value has no note.");
    }

    private void CheckConverges(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Converge(game, options);
        solution.ExpectProven(game);

        // Values that cancel to nothing are allowed the rounding of the rewards.
        double largest = solution.Values.Where(double.IsFinite).Norm();
        double allowed = Math.Max(options.Tolerance * largest, Expect.Rounding(4 * sample.RewardScale));
        Expect.AtMost(solution.Width(), allowed, 0, "converged bounds to be as narrow as the tolerance");
    }

    private void CheckRewardsOfOneSign(GameSample sample, double sign)
    {
        GameSample signed = sample.WithPerfectInformation().MapRewards(reward => sign * Math.Max(0, reward));
        CheckConverges(signed.WithRules(signed.Rules with { Substochastic = true }), new GameOptions());
    }

    private void CheckLeakIsDiscount(GameSample sample)
    {
        // A power of two scales the probabilities exactly.
        const double Beta = 0.5;
        GameSolution discounted = solver.Solve(sample.WithDiscount(Beta).Build());
        GameSolution total = solver.Converge(sample.Ending(1 - Beta).Build());
        total.ExpectWithin(discounted.Lower, discounted.Upper);
    }

    /// <summary>Kushner's conditions: running costs above some ε &gt; 0, and g₂ ≤ g₁.</summary>
    private void CheckStopping(GameSample sample, double discount)
    {
        var random = new Random(sample.Salt);
        double[] g2 = Array.ConvertAll(sample.States, rows => rows.Length == 0 ? 0.0 : random.Next(-3, 3));
        double[] g1 = Array.ConvertAll(sample.States, rows => rows.Length == 0 ? 0.0 : random.Next(3, 9));
        GameSample costly = sample.MapRewards(_ => LeastCost + random.NextDouble());
        MarkovGame game = (discount < 1 ? costly.WithDiscount(discount) : costly).BuildWithStopping(g2, g1);

        List<double[]> iterates = [];
        var options = new GameOptions
        {
            Method = GameMethod.GaussSeidel,
            Observer = iterate => iterates.Add([.. iterate.Values]),
        };
        solver.Converge(game, options).ExpectProven(game);
        foreach (double[] c in iterates.Skip(1))
        {
            Expect.AtMost(g2, c, Expect.Rounding(LargestStoppedValue), "g₂ ≤ C");
            Expect.AtMost(c, g1, Expect.Rounding(LargestStoppedValue), "C ≤ g₁");
        }
    }
}
