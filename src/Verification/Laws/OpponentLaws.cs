using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Reach;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for a control problem with an opponent, whose operator is a min-max.</summary>
internal sealed class OpponentLaws(IControlSolver solver)
{
    private readonly ControlLaws laws = new(solver);
    private readonly ControlEquivalenceLaws equivalence = new(solver);

    /// <summary>The methods that take an opponent.</summary>
    public static ControlMethod[] Methods { get; } =
    [.. Enum.GetValues<ControlMethod>().Except([ControlMethod.Monotone])];

    public IEnumerable<Law> All => [MonotoneContraction, ValueOfGame, PoliciesFall, IdleOpponent, MoreReplies];

    public IEnumerable<Law> Equivalence => [SameOperator, SameIterates, SameBits];

    public Law MonotoneContraction =>
        Law.ForAll(
            "opponent: the operator is monotone, and contracts by exp(−λΔt)",
            cases: 30,
            ControlSample.Games,
            laws.CheckMonotoneContraction
        );

    public Law ValueOfGame =>
        Law.ForAll(
            "opponent: the problem has the value of its finite game, under every method",
            cases: 45,
            ControlSample.Games,
            Choices,
            laws.CheckValueOfMdp
        );

    public Law PoliciesFall =>
        Law.ForAll("opponent: nested policy iteration's values fall", cases: 15, ControlSample.Games, sample =>
            laws.CheckPoliciesFall(sample, firstControl: sample.Seed % sample.Controls)
        );

    public Law IdleOpponent =>
        Law.ForAll(
            "opponent: one control changes nothing, nor do several without effect",
            cases: 20,
            ControlSample.Any,
            Inputs.OneOf(1, 3),
            CheckIdleOpponent
        );

    public Law MoreReplies =>
        Law.ForAll("opponent: one more control lowers no value", cases: 15, ControlSample.Games, CheckMoreReplies);

    public Law SameOperator =>
        Law.ForAll(
            "opponent: the operator equals Reference's",
            cases: 60,
            ControlSample.Games,
            equivalence.CheckSameOperator
        );

    public Law SameIterates =>
        Law.ForAll(
            "opponent: each named method gives Reference's iterates",
            cases: 32,
            ControlSample.Games,
            Inputs.OneOf([.. Methods.Except([ControlMethod.Auto])]),
            equivalence.CheckSameIterates
        );

    public Law SameBits =>
        Law.ForAll(
            "opponent: on a large grid auto converges, with the same bits for any thread count",
            cases: 1,
            ControlEquivalenceLaws.LargeSamples,
            sample => equivalence.CheckSameBits(sample with { Controls = 3, Replies = 2 })
        );

    private static Arbitrary<ControlChoice> Choices =>
        Arb.From(
            from choice in ControlChoice.Any.Generator
            from method in Turns.Among("method against an opponent", Methods)
            select choice with
            {
                Method = method,
            },
            ControlChoice.Any.Shrinker
        );

    /// <summary>The sample's functions read only the first component of a control.</summary>
    private void CheckIdleOpponent(ControlSample sample, int replies)
    {
        ControlProblem alone = sample.Problem();
        ControlProblem opposed = alone with { Opponent = Numbered.Controls("b", replies) };
        double[] v = sample.Values(alone.Grid, draw: 0);
        Expect.Equal(solver.Apply(alone, v), solver.Apply(opposed, v), ControlLaws.StepRounding, "TV");

        ControlSolution expected = solver.Solve(alone).Converged(ControlMethod.Auto);
        ControlSolution actual = solver.Solve(opposed).Converged(ControlMethod.Auto);
        double slack = replies == 1 ? 0 : expected.ErrorBound + actual.ErrorBound;
        Chaos.Excusing(alone, () => Expect.Equal(expected.Values, actual.Values, slack, "the value"));
    }

    /// <summary>It takes a boundary value, since held controls depend on the viable set, which changes too.</summary>
    private void CheckMoreReplies(ControlSample sample)
    {
        ControlSample stronger = sample with { Goal = ControlGoal.Boundary };
        ControlSample weaker = stronger with { Replies = sample.Replies - 1 };
        ControlSolution low = solver.Solve(weaker.Problem()).Converged(ControlMethod.Auto);
        ControlSolution high = solver.Solve(stronger.Problem()).Converged(ControlMethod.Auto);
        Expect.AtMost(low.Values, high.Values, low.ErrorBound + high.ErrorBound, "no lower a value");
    }
}
