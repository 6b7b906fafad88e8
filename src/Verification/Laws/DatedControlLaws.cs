using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Grids;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Reach;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for a control problem with a finite horizon.</summary>
internal sealed class DatedControlLaws(IControlSolver solver)
{
    /// <summary>λT of a long horizon: the terminal value then counts for less than a thousandth.</summary>
    private const double LongDiscounting = 7;

    public IEnumerable<Law> All => [Comparison, ValueOfGame, LongHorizon, IdleOpponent, FeedbackAtNodes];

    public IEnumerable<Law> Equivalence => [SameSlices, SameBits];

    public Law Comparison =>
        Of(
            "a higher terminal value lowers no value, and raises none by more than its discounted rise",
            cases: 30,
            CheckComparison
        );

    public Law ValueOfGame => Of("every slice has the value of the finite game", cases: 40, CheckValueOfGame);

    public Law LongHorizon => Of("a long one tends to the stationary solution", cases: 12, CheckLongHorizon);

    public Law IdleOpponent =>
        Of("an opponent whose controls have no effect changes nothing", cases: 20, CheckIdleOpponent);

    public Law FeedbackAtNodes => Of("the feedback at a node keeps the promise of its value", cases: 20, CheckFeedback);

    public Law SameSlices => Of("every slice equals Reference's", cases: 60, CheckSameSlices);

    public Law SameBits =>
        Law.ForAll(
            "control over a horizon: on a large grid the thread count changes no bit",
            cases: 2,
            LargeSamples,
            CheckSameBits
        );

    /// <summary>They are not shrunk, since a smaller grid would not be split.</summary>
    private static Arbitrary<DatedControlSample> LargeSamples =>
        Arb.From(
            from sample in DatedControlSample.Any.Generator
            from large in ControlEquivalenceLaws.LargeSamples.Generator
            select sample with
            {
                Motion = large with { Goal = sample.Motion.Goal, Replies = sample.Motion.Replies },
                Steps = 2,
                PaymentsChange = false,
            }
        );

    private static Law Of(string statement, int cases, Action<DatedControlSample> holds) =>
        Law.ForAll($"control over a horizon: {statement}", cases, DatedControlSample.Any, holds);

    private static void ExpectSameSlices(ControlSolution expected, ControlSolution actual, double slack)
    {
        Expect.Equal(expected.Values, actual.Values, slack, "the value at time 0");
        Expect.Equal(
            expected.Slices.Select(slice => slice.Time),
            actual.Slices.Select(slice => slice.Time),
            0,
            "the kept time"
        );
        foreach ((TimeSlice one, TimeSlice other) in expected.Slices.Zip(actual.Slices))
        {
            Expect.Equal(one.Values, other.Values, slack, $"the value at the time {Wording.Number(one.Time)}");
        }
    }

    private ControlSolution Solve(ControlProblem problem, int? threads = null) =>
        solver.Solve(problem, new ControlOptions { Threads = threads }).Converged(ControlMethod.Auto);

    private void CheckComparison(DatedControlSample sample)
    {
        FiniteHorizonProblem problem = sample.Problem();
        double[] rise = sample.Motion.Values(problem.Grid, draw: 0);
        TimeHorizon horizon = problem.Horizon;
        Field higher = x => horizon.Terminal(x) + problem.Grid.Interpolate(rise, x);
        ControlSolution low = Solve(problem);
        ControlSolution high = Solve(problem with { Horizon = horizon with { Terminal = higher } });

        double discountedRise = Math.Exp(-problem.DiscountRate * horizon.Length) * rise.Max();
        Expect.AtMost(low.Values, high.Values, ControlLaws.StepRounding, "no lower a value");
        Expect.AtMost(high.Values, low.Values.Plus(discountedRise), ControlLaws.StepRounding, "no greater a rise");
    }

    private void CheckValueOfGame(DatedControlSample sample)
    {
        FiniteHorizonProblem problem = sample.Problem();
        ControlSolution solution = Solve(problem);
        var game = new DatedControlGame(problem);
        GameSolution exact = ReferenceEngine.Instance.Games.Solve(game.Build());
        Expect.Equal(sample.Steps + 1, solution.Slices.Count, 0, "the number of slices");
        Expect.Equal(solution.Slices[0].Values, solution.Values, 0, "the value at time 0");
        foreach ((int step, TimeSlice slice) in solution.Slices.Index())
        {
            IEnumerable<double> expected = Enumerable
                .Range(0, problem.Grid.Count)
                .Select(node =>
                    game.IsFeasible(step, node) ? exact.Values[game.StateOf(step, node)] : double.PositiveInfinity
                );
            Expect.Equal(expected, slice.Values, ControlLaws.OracleRounding, $"the value of step {step}");
        }
    }

    /// <summary>It takes a boundary value, since the two schemes treat the edge of a viable set differently.</summary>
    private void CheckLongHorizon(DatedControlSample sample)
    {
        ControlSample motion = sample.Motion with { Goal = ControlGoal.Boundary };
        ControlProblem stationary = motion.Problem();
        ControlSolution limit = Solve(stationary);
        int steps = (int)Math.Ceiling(LongDiscounting / (ControlSample.Rate * limit.TimeStep));
        FiniteHorizonProblem problem = new DatedControlSample(motion, steps)
        {
            DiscountRate = ControlSample.Rate,
        }.Problem();

        double distance = problem.Grid.Tabulate(problem.Horizon.Terminal).Minus(limit.Values).Norm();
        double slack = (Math.Exp(-LongDiscounting) * distance) + (2 * limit.ErrorBound);
        Expect.Equal(limit.Values, Solve(problem).Values, slack, "the value");
    }

    private void CheckIdleOpponent(DatedControlSample sample)
    {
        FiniteHorizonProblem alone = (sample with { Motion = sample.Motion with { Replies = 0 } }).Problem();
        ControlSolution expected = Solve(alone);
        ExpectSameSlices(expected, Solve(alone with { Opponent = Numbered.Controls("b", 1) }), slack: 0);
        ExpectSameSlices(
            expected,
            Solve(alone with { Opponent = Numbered.Controls("b", 3) }),
            ControlLaws.StepRounding
        );
    }

    /// <summary>Over one step a path pays the terminal value itself, so that is made the nodes' interpolant.</summary>
    private void CheckFeedback(DatedControlSample sample)
    {
        FiniteHorizonProblem problem = (sample with { Steps = 1 }).Problem();
        Grid grid = problem.Grid;
        double[] terminal = grid.Tabulate(problem.Horizon.Terminal);
        problem = problem with { Horizon = problem.Horizon with { Terminal = x => grid.Interpolate(terminal, x) } };
        ControlSolution solution = Solve(problem);

        int[] feasible = [.. Enumerable.Range(0, grid.Count).Where(node => double.IsFinite(solution.Values[node]))];
        Inapplicable.If(feasible.Length == 0, "no node is feasible");
        foreach (int node in (int[])[feasible[feasible.Length / 2], feasible[sample.Motion.Seed % feasible.Length]])
        {
            double cost = solution.Follow(grid.Point(node)).Cost;
            Expect.Equal(solution.Values[node], cost, ControlLaws.StepRounding, $"the cost of the path from {node}");
        }
    }

    private void CheckSameSlices(DatedControlSample sample)
    {
        FiniteHorizonProblem problem = sample.Problem();
        ExpectSameSlices(ReferenceEngine.Instance.Control.Solve(problem), Solve(problem), ControlLaws.StepRounding);
    }

    private void CheckSameBits(DatedControlSample sample)
    {
        FiniteHorizonProblem problem = sample.Problem();
        ControlSolution alone = Solve(problem, threads: 1);
        ControlSolution split = Solve(problem, threads: 3);
        ExpectSameSlices(alone, split, slack: 0);
        Expect.That(alone.Controls[0].Values.SequenceEqual(split.Controls[0].Values), $"Expected the same controls.");
    }
}
