using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of discounted games, whatever its method.</summary>
internal sealed class DiscountedLaws(IGameSolver solver)
{
    /// <summary>Loose enough for the solver to stop well before it has the exact strategies.</summary>
    private const double LooseTolerance = 1e-3;

    /// <summary>Values below this share of the rewards have cancelled, and are allowed the rewards' rounding.</summary>
    private const double Cancelled = 0.02;

    public IEnumerable<Law> All =>
        [
            AutoConverges,
            EarlyBounds,
            BoundsAtRounding,
            OneStepBound,
            Cancellation,
            Shift,
            SwappedPlayers,
            Relabelling,
            SharedFixedPoint,
        ];

    public Law AutoConverges =>
        Law.ForAll(
            "auto converges, to bounds that exact arithmetic confirms",
            cases: 250,
            GameGenerator.Discounted,
            Inputs.OneOf([.. Enumerable.Repeat(new GameOptions(), 3), new GameOptions { Tolerance = LooseTolerance }]),
            CheckAutoConverges
        );

    public Law EarlyBounds =>
        Law.ForAll(
            "the bounds hold under every method, from any start, however early it is stopped",
            cases: 250,
            Runs.StoppedEarly(GameGenerator.Discounted, 0, 1, 2, 3, 4, 5),
            CheckEarlyBounds
        );

    public Law BoundsAtRounding =>
        Of("the bounds hold when the solver goes on until rounding stops it", cases: 100, CheckBoundsAtRounding);

    public Law OneStepBound =>
        Of("the checker's one-step bound holds from any vector, and is tight at the solution", cases: 60, CheckOneStep);

    public Law Cancellation => Of("a cancelled solve says so, and its bounds hold", cases: 30, CheckCancellation);

    public Law Shift =>
        Of("adding c to every reward adds c/(1 − β) to the value, where no mass is lost", cases: 100, CheckShift);

    public Law SwappedPlayers => Of("swapping the players negates the value", cases: 100, CheckSwappedPlayers);

    public Law Relabelling =>
        Of("relabelling states and actions only relabels the value", cases: 100, CheckRelabelling);

    public Law SharedFixedPoint =>
        Law.ForAll(
            "Kushner's Theorem 2.1: Gauss–Seidel has Jacobi's fixed point under every order",
            cases: 50,
            GameGenerator.Quick,
            Inputs.OneOf(Enum.GetValues<SweepOrder>()),
            CheckSharedFixedPoint
        );

    private static Law Of(string statement, int cases, Action<GameSample> holds) =>
        Law.ForAll(statement, cases, GameGenerator.Discounted, holds);

    private static void ExpectNarrowIfConverged(GameSample sample, GameSolution solution, double tolerance)
    {
        if (!solution.Converged)
        {
            return;
        }

        double norm = solution.Values.Norm();
        double allowed = tolerance * norm;
        if (norm <= Cancelled * sample.RewardScale)
        {
            allowed = Math.Max(allowed, Expect.Rounding(4 * sample.RewardScale) / (1 - sample.Discount));
        }

        Expect.AtMost(solution.Width(), allowed, 0, "converged bounds to be as narrow as the tolerance");
    }

    private void CheckAutoConverges(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Converge(game, options);
        solution.ExpectProven(game);
        ExpectNarrowIfConverged(sample, solution, options.Tolerance);
    }

    private void CheckEarlyBounds(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Solve(game, options with { Steps = 2, Start = new Draws(sample).Vector() });
        solution.ExpectProven(game);
        Expect.That(
            solution.Iterations <= options.MaxIterations,
            $"It ran {solution.Iterations} iterations, past the limit of {options.MaxIterations}."
        );
        Expect.That(
            solution.Converged == (solution.Reason is null),
            $"The status is {solution.Status}, and the reason '{solution.Reason}'."
        );
        ExpectNarrowIfConverged(sample, solution, options.Tolerance);
    }

    private void CheckBoundsAtRounding(GameSample sample)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Solve(game, new GameOptions { Tolerance = 0 });
        solution.ExpectProven(game);
        Expect.That(
            solution.Status is SolveStatus.Converged or SolveStatus.RoundingLimit,
            $"Expected rounding to end the solve, but {solution.Reason}."
        );
    }

    private void CheckOneStep(GameSample sample)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Converge(game);
        double[] v = new Draws(sample).Vector();
        solution.ExpectWithin(ExactChecker.Bound(game, solution.Max, v), ExactChecker.Bound(game, solution.Min, v));

        // Values within w of both strategies' guarantees have residuals within 2w, which the bound sums over the
        // horizon.
        double slack = 2 * solution.Width() / (1 - game.Discount);
        foreach (Strategy strategy in new[] { solution.Max, solution.Min })
        {
            double[] bound = ExactChecker.Bound(game, strategy, solution.Values.AsSpan());
            Expect.Equal(solution.Values, bound, slack, "the checker's bound");
        }
    }

    private void CheckCancellation(GameSample sample)
    {
        MarkovGame game = sample.Build();
        GameSolution solution = solver.Solve(game, options: null, new CancellationToken(canceled: true));
        solution.ExpectProven(game);
        Expect.That(
            solution is { Status: SolveStatus.Cancelled or SolveStatus.Converged, Iterations: 0 },
            $"It ended as {solution.Status} after {solution.Iterations} iterations."
        );
    }

    private void CheckShift(GameSample given)
    {
        GameSample sample = given.Endless();
        double c = sample.LargestReward + 1;
        double shift = c / (1 - sample.Discount);
        GameSolution plain = solver.Solve(sample.Build());
        GameSolution shifted = solver.Solve(sample.MapRewards(reward => reward + c).Build());

        // Rows sum to 1 only up to rounding, which changes the horizon.
        double slack = Expect.Rounding(shift) / (1 - sample.Discount);
        shifted.ExpectWithin(plain.Lower.Plus(shift), plain.Upper.Plus(shift), slack);
    }

    private void CheckSharedFixedPoint(GameSample sample, SweepOrder order)
    {
        MarkovGame game = sample.Build();
        var draws = new Draws(sample);
        int[] sequence = draws.Permutation();
        var options = new GameOptions
        {
            Method = GameMethod.GaussSeidel,
            Order = order,
            Sequence = sequence,
            Start = draws.Vector(),
        };
        GameSolution jacobi = solver.Converge(game, new GameOptions { Method = GameMethod.ValueIteration });
        solver.Converge(game, options).ExpectWithin(jacobi.Lower, jacobi.Upper);

        // The order of the flow is the solver's own, but the others are the ones that were asked for.
        if (order != SweepOrder.Flow)
        {
            List<double[]> c = solver.Iterates(game, options with { MaxIterations = 2 }).AtLeast(3);
            int[] second = order == SweepOrder.Alternating ? [.. Enumerable.Reverse(sequence)] : sequence;
            double[] expected = ReferenceEngine.Instance.Operators(game).GaussSeidel(c[1], second);
            Expect.Equal(expected, c[2], GaussSeidelLaws.Slack(sample, draws.Size), "the second sweep");
        }
    }

    private void CheckSwappedPlayers(GameSample sample)
    {
        GameSolution plain = solver.Converge(sample.Build());
        GameSolution swapped = solver.Converge(sample.Swapped().Build());
        swapped.ExpectWithin(plain.Upper.Negated(), plain.Lower.Negated());
    }

    private void CheckRelabelling(GameSample sample)
    {
        int[] place = new Draws(sample).Permutation();
        GameSolution relabelled = solver.Converge(sample.Relabelled(place).Build());
        GameSolution plain = solver.Converge(sample.Build());
        plain.ExpectWithin(relabelled.Lower.At(place), relabelled.Upper.At(place));
    }
}
