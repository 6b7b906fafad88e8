using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.Solving;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// Holds a tuned solver of finite games against Reference, and against itself on other thread counts.
/// </summary>
internal sealed class EquivalenceLaws(IGameSolver solver)
{
    /// <summary>
    /// Loose enough that no method is at the level of rounding within the iterates that are compared.
    /// </summary>
    private const double IterateTolerance = 1e-6;

    private const int Sweeps = 4;

    private static readonly Arbitrary<LargeGame> Large = Arb.From(LargeGame.Discounted);

    private static readonly GameOptions[] SweepMethods =
    [
        .. Enumerable.Repeat(new GameOptions { Method = GameMethod.ValueIteration }, 2),
        .. Enum.GetValues<SweepOrder>()
            .Select(order => new GameOptions { Method = GameMethod.GaussSeidel, Order = order }),
    ];

    public IEnumerable<Law> All => [SameIterates, SameSweeps, LargeUndiscounted, LargeDiscounted, SameBits];

    public Law SameIterates =>
        Law.ForAll("each named method gives Reference's iterates", cases: 150, GameGenerator.Discounted, CheckIterates);

    public Law SameSweeps =>
        Law.ForAll(
            "without a discount, the sweeps give Reference's iterates",
            cases: 60,
            GameGenerator
                .Undiscounted(Criterion.Total, rare: false)
                .And(Inputs.OneOf(Criterion.Total, Criterion.Average)),
            Inputs.OneOf(SweepMethods),
            (game, options) => CheckSweeps(game.First, criterion: game.Second, options)
        );

    public Law LargeUndiscounted =>
        Law.ForAll(
            "on large games without a discount, auto converges, with the same bits for any thread count",
            cases: 6,
            Large,
            CheckLargeUndiscounted
        );

    public Law LargeDiscounted =>
        Law.ForAll(
            "on large games, auto converges to values that Reference's operators confirm",
            cases: 12,
            Large,
            CheckLargeDiscounted
        );

    public Law SameBits =>
        Law.ForAll(
            "the result has the same bits for any thread count",
            cases: 6,
            Large,
            Inputs.OneOf(2, 3, 4, 5),
            CheckSameBits
        );

    private void CheckIterates(GameSample tied)
    {
        // Methods may part ways at a tie, so the rewards and the start are drawn afresh.
        var random = new Random(tied.Salt);
        MarkovGame game = tied.MapRewards(_ => random.NextDouble()).Build();
        var options = new GameOptions
        {
            Start = [.. tied.States.Select(_ => random.NextDouble())],
            MaxIterations = 3,
            Tolerance = IterateTolerance,
            StepsByIteration = n => n + 1,
        };
        int steps = 0;
        foreach (GameMethod method in Methods(game).Except([GameMethod.Auto]))
        {
            steps += CheckIterates(game, options with { Method = method });
        }

        Inapplicable.If(steps == 0, "no method took a step");
    }

    /// <returns>The number of steps that were compared.</returns>
    private int CheckIterates(MarkovGame game, GameOptions options)
    {
        List<double[]> expected = ReferenceEngine.Instance.Games.Iterates(game, options);
        List<double[]> actual = solver.Iterates(game, options);

        // The engines' margins differ, so one may meet the tolerance a step sooner.
        Expect.Equal(expected.Count, actual.Count, 1, $"the number of {options.Method}'s iterates");

        // An evaluation sums its rounding over the horizon. Mixed strategies pass it on to the next, summed once more.
        double slackPerStep = Expect.Rounding(1 + expected.Max(v => v.Norm())) / Math.Pow(1 - game.Discount, 2);
        int steps = Math.Min(expected.Count, actual.Count) - 1;
        for (int n = 0; n <= steps; n++)
        {
            Expect.Equal(expected[n], actual[n], n * slackPerStep, $"{options.Method}'s iterate {n}");
        }

        return steps;
    }

    private void CheckSweeps(GameSample sample, Criterion criterion, GameOptions method)
    {
        MarkovGame game = (criterion == Criterion.Total ? sample : sample.Endless().WithoutDiscount(criterion)).Build();
        GameOptions options = method with { MaxIterations = Sweeps };
        List<double[]> reference = ReferenceEngine.Instance.Games.Iterates(game, options).AtLeast(2);

        // Without a discount each solver decides when to try a proof, which may end its sweeps well before the other's.
        List<double[]> shown = solver.Iterates(game, options).AtLeast(2);
        foreach ((double[] expected, double[] actual) in reference.Zip(shown))
        {
            // Each sweep passes its rounding along all the states.
            double slack = Sweeps * game.StateCount * Expect.Rounding(sample.LargestReward + expected.Norm());
            Expect.Equal(expected, actual, slack, $"{options.Method}'s iterate");
        }
    }

    private void CheckLargeUndiscounted(LargeGame recipe)
    {
        Criterion criterion = recipe.Rules.Substochastic ? Criterion.Total : Criterion.Average;
        GameRules rules = recipe.Rules with { Criterion = criterion, Discount = null };
        MarkovGame game = (recipe with { Rules = rules }).Build();
        GameSolution solution = solver.Converge(game, new GameOptions { Threads = 1 });

        // Both v and Uv are within the tolerance of the value.
        double gain = solution.Gain?.Value ?? 0;
        double allowed = 2 * DefaultTolerance * (solution.Gain?.Value ?? solution.Values.Norm());
        double[] uv = ReferenceEngine.Instance.Operators(game).U(solution.Values.AsSpan());
        Expect.Equal(solution.Values.Plus(gain), uv, allowed, "Uv");

        GameSolution threaded = solver.Solve(game, new GameOptions { Threads = 3 });
        Expect.Equal(solution.Numbers(game), threaded.Numbers(game), 0, "the result");
    }

    private void CheckLargeDiscounted(LargeGame recipe)
    {
        MarkovGame game = recipe.Build();
        GameSolution solution = solver.Converge(game);
        IGameOperators reference = ReferenceEngine.Instance.Operators(game);
        double norm = solution.Values.Norm();
        Expect.Equal(solution.Values, reference.U(solution.Values.AsSpan()), 2 * DefaultTolerance * norm, "Uv");

        // A vector that U_f does not lower is below what f guarantees, and likewise for U_g.
        double[] earned = reference.Uf(solution.Max, solution.Lower.AsSpan());
        double[] paid = reference.Ug(solution.Min, solution.Upper.AsSpan());
        Expect.AtMost(solution.Lower, earned, Expect.Rounding(norm), "lower ≤ U_f lower");
        Expect.AtMost(paid, solution.Upper, Expect.Rounding(norm), "U_g upper ≤ upper");
    }

    private void CheckSameBits(LargeGame recipe, int threads)
    {
        MarkovGame game = recipe.Build();
        foreach (GameMethod method in Methods(game))
        {
            var options = new GameOptions { Method = method, MaxIterations = method == GameMethod.Auto ? 8 : 2 };
            GameSolution alone = solver.Solve(game, options with { Threads = 1 });
            GameSolution threaded = solver.Solve(game, options with { Threads = threads });
            Expect.Equal(alone.Numbers(game), threaded.Numbers(game), 0, $"{method}'s result");
        }
    }
}
