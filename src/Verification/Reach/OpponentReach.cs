using StochasticGames.Control;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>Takes each dimension of a control problem with an opponent up a <see cref="Ladder"/>.</summary>
internal sealed class OpponentReach(IControlSolver solver)
{
    private const int Few = 2;

    /// <summary>The one size at which the slower, named methods are tried too.</summary>
    private const int FirstLanding = 11;

    private const string Subject = "a planted control problem with an opponent is solved";

    private static readonly int[] Line = [BestPlace.Turns + 2];
    private static readonly ControlOptions[] AutoAlone = [new()];

    private static readonly ControlOptions[] EveryMethod =
    [
        .. OpponentLaws.Methods.Select(method => new ControlOptions { Method = method }),
    ];

    private readonly ControlReach reach = new(solver);

    public IEnumerable<Law> All => [Replies, Controls, Axes, StepLength];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High => [ManyReplies, LongAxis];

    public Law Replies => Ladder.Climb(Subject, "replies", Ladder.Low, rung => CheckBoth(rung, Line, Few, rung.Size));

    /// <summary>At the top, the controller is left one control, which halves the work.</summary>
    public Law ManyReplies =>
        Ladder.Climb(Subject, "replies", Ladder.HighEnds, rung =>
            CheckBoth(rung, Line, rung.Size == Ladder.Top ? 1 : Few, rung.Size)
        );

    public Law Controls => Ladder.Climb(Subject, "controls", Ladder.Low, rung => CheckBoth(rung, Line, rung.Size, Few));

    public Law Axes =>
        Ladder.Climb(Subject, "axes", Ladder.Axes, rung =>
            CheckBoth(rung, Boxes.WithAxes(rung.Size, Boxes.LeastNodes), Few, Few)
        );

    public Law LongAxis =>
        Ladder.Climb(Subject, "nodes on an axis", Ladder.HighEnds, rung => CheckBoth(rung, [rung.Size], Few, Few));

    public Law StepLength => Ladder.Climb(Subject, "cells to a step", Ladder.Low, CheckStepLength);

    private static ControlOptions[] MethodsAt(Rung rung) => rung.Size == FirstLanding ? EveryMethod : AutoAlone;

    private void CheckBoth(Rung rung, int[] shape, int controls, int replies)
    {
        var discounted = new ControlPlant(
            shape,
            ControlForm.Boundary,
            controls,
            reach: 1,
            play: Few,
            rung.Noise,
            replies
        );
        reach.Check(rung, "discounted", discounted, MethodsAt(rung));
        reach.Check(rung, "minimum time", new MinimumTimePlant(shape, controls, rung.Noise, replies), MethodsAt(rung));
    }

    private void CheckStepLength(Rung rung)
    {
        int[] line = [(2 * rung.Size) + BestPlace.Turns];
        foreach (ControlForm form in Enum.GetValues<ControlForm>())
        {
            var plant = new ControlPlant(line, form, Few, reach: rung.Size, play: Few, rung.Noise, replies: Few);
            reach.Check(rung, $"{form}", plant, AutoAlone);
        }
    }
}
