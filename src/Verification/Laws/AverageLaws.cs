using FsCheck;
using StochasticGames.Finite;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of average-reward games. The numbers are those of Kushner's equations.</summary>
internal sealed class AverageLaws(IGameSolver solver)
{
    /// <summary>The ε of (1.3), with m = 1 and j₀ the first state.</summary>
    private const double Epsilon = 0.25;

    /// <summary>Under (1.3), no relative value is more than this many times the largest reward.</summary>
    private const double RelativeValueSize = 4 / Epsilon;

    /// <summary>So near to 1 that the best discounted strategies of a small game are the best on average too.</summary>
    private const double PatientDiscount = 1 - 1e-7;

    /// <summary>The 1 − β at which the limit is looked at. Powers of two keep β exact.</summary>
    private static readonly double[] Leaks = [1.0 / 64, 1.0 / 65536];

    private static readonly Arbitrary<GameSample> Any = GameGenerator.Undiscounted(Criterion.Average, rare: true);
    private static readonly Arbitrary<GameSample> Plain = GameGenerator.Undiscounted(Criterion.Average, rare: false);

    public IEnumerable<Law> All => [EarlyBounds, ErgodicGames, OneOrSeveralGains, SpanContraction, VanishingDiscount];

    public Law EarlyBounds =>
        Law.ForAll(
            "average: the bounds on the gain hold from every state, under every method, stopped early or not",
            cases: 120,
            Runs.StoppedEarly(Any, 0, 1, 3, 8),
            (sample, options) => CheckBounds(sample.Endless(), options)
        );

    public Law ErgodicGames =>
        Law.ForAll(
            "average: under (1.3) every method converges, and the relative values solve (3.2)",
            cases: 80,
            Runs.AnyMethodAndOrder(Plain),
            (sample, options) => CheckConverges(Ergodic(sample), options)
        );

    public Law OneOrSeveralGains =>
        Law.ForAll(
            "average: with perfect information, auto finds the one gain or proves that there are several",
            cases: 120,
            Plain,
            sample => CheckOneOrSeveralGains(sample.Endless().InTurns())
        );

    public Law SpanContraction =>
        Law.ForAll(
            "(3.7): under (1.3) the span of relative value iteration's steps contracts by 1 − ε",
            cases: 60,
            Plain,
            sample => CheckSpanContraction(Ergodic(sample))
        );

    public Law VanishingDiscount =>
        Law.ForAll("the gain is the limit of (1 − β) times the discounted value", cases: 60, Plain, sample =>
            CheckVanishingDiscount(Ergodic(sample))
        );

    private static GameSample Ergodic(GameSample sample) => sample.Endless().Renewing(Epsilon);

    private static double Span(IReadOnlyList<double> v) => v.Max() - v.Min();

    private void CheckBounds(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        double[] start = new Draws(sample).Vector();
        GameSolution solution = solver.Solve(game, options with { Start = start });
        solution.ExpectProven(game);
        double[] oneStep = ExactChecker.Bound(game, solution.Max, start);
        Expect.AtMost(oneStep, ExactChecker.Guarantee(game, solution.Max), 0, "the checker's one-step bound to hold");
    }

    private void CheckConverges(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Converge(game, options);
        solution.ExpectProven(game);
        Gain gain = solution.Gain!;
        double asked = options.Tolerance * Math.Abs(gain.Value);
        double rounding = Expect.Rounding(RelativeValueSize * sample.RewardScale);
        double width = gain.Upper - gain.Lower;
        Expect.AtMost(width, Math.Max(asked, rounding), 0, "converged bounds to be as narrow as the tolerance");

        // Relative values in doubles cannot prove bounds narrower than their own rounding, which a gain near 0 has.
        double unprovable = asked < rounding ? rounding : 0;
        double earned = ExactChecker.Bound(game, solution.Max, solution.Values.AsSpan())[0];
        double paid = ExactChecker.Bound(game, solution.Min, solution.Values.AsSpan())[0];
        Expect.AtMost(gain.Lower, earned, unprovable, "min(U_f w − w) to be the gain");
        Expect.AtMost(paid, gain.Upper, unprovable, "max(U_g w − w) to be the gain");
    }

    private void CheckOneOrSeveralGains(GameSample sample)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Solve(game);
        solution.ExpectProven(game);

        GameSolution patient = solver.Solve(game.WithDiscount(PatientDiscount));
        double spread =
            ExactChecker.Guarantee(game, patient.Min).Max() - ExactChecker.Guarantee(game, patient.Max).Min();
        bool findsOne = solution.Status is SolveStatus.Converged or SolveStatus.RoundingLimit;
        bool findsSeveral = solution.Status == SolveStatus.GainDependsOnStart && spread > 0;
        Expect.That(findsOne || findsSeveral, $"The gains differ by at most {spread}, but {solution.Reason}.");
    }

    private void CheckSpanContraction(GameSample sample)
    {
        var options = new GameOptions
        {
            Method = GameMethod.ValueIteration,
            MaxIterations = 8,
            Start = new Draws(sample).Vector(),
        };
        List<double[]> w = solver.Iterates(sample.Build(), options).AtLeast(3);
        double slack = Expect.Rounding(sample.LargestReward + w.Max(v => v.Norm()));
        for (int n = 2; n < w.Count; n++)
        {
            double contracted = (1 - Epsilon) * Span(w[n - 1].Minus(w[n - 2]));
            Expect.AtMost(Span(w[n].Minus(w[n - 1])), contracted, slack, $"the span to contract in step {n}");
        }
    }

    /// <summary>The discounted value is γ/(1 − β) within the span of the relative values.</summary>
    private void CheckVanishingDiscount(GameSample sample)
    {
        MarkovGame game = sample.Build();
        GameSolution average = solver.Converge(game);
        foreach (double leak in Leaks)
        {
            GameSolution discounted = solver.Solve(game.WithDiscount(1 - leak));
            double slack = Span(average.Values) + (Expect.Rounding(sample.LargestReward / leak) / leak);
            IEnumerable<double> lower = Enumerable.Repeat(average.Gain!.Lower / leak, game.StateCount);
            IEnumerable<double> upper = Enumerable.Repeat(average.Gain.Upper / leak, game.StateCount);
            discounted.ExpectWithin(lower, upper, slack);
        }
    }
}
