using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Control problems with a finite horizon.</summary>
public abstract class DatedControlProperties(Engine engine) : LawProperties
{
    private readonly DatedControlLaws laws = new(engine.Control);
    private readonly DatedControlCases cases = new(engine.Control);
    private readonly DatedControlReach reach = new(engine.Control);

    [Property(MaxTest = 30)]
    public Property ValuesRiseWithTheTerminalValue() => Holds(laws.Comparison);

    [Property(MaxTest = 40)]
    public Property EverySliceHasTheValueOfTheFiniteGame() => Holds(laws.ValueOfGame);

    [Property(MaxTest = 12)]
    public Property ALongHorizonTendsToTheStationarySolution() => Holds(laws.LongHorizon);

    [Property(MaxTest = 20)]
    public Property AnOpponentWithOneControlChangesNothing() => Holds(laws.IdleOpponent);

    [Property(MaxTest = 20)]
    public Property TheFeedbackCostsTheValue() => Holds(laws.FeedbackAtNodes);

    [HardCase]
    public Property TheSchemeIsOfFirstOrder() => Holds(cases.Order);

    [HardCase]
    public Property TheHorizonCanComeBeforeTheWall() => Holds(cases.Drift);

    [HardCase]
    public Property ShortStepsDoNotSpreadWhatIsInfeasible() => Holds(cases.Braking);

    [HardCase]
    public Property PlayStopsWhenWaitingNoLongerPays() => Holds(cases.Selling);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfSteps() => Holds(reach.Steps);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfControls() => Holds(reach.Controls);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfReplies() => Holds(reach.Replies);

    [Property(MaxTest = 1)]
    public Property ReachesUpToFiveAxes() => Holds(reach.Axes);
}

public static partial class ReferenceLaws
{
    public sealed class ControlHorizon() : DatedControlProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class ControlHorizon() : DatedControlProperties(OptimizedEngine.Instance)
    {
        private readonly DatedControlLaws equivalence = new(OptimizedEngine.Instance.Control);
        private readonly DatedControlReach high = new(OptimizedEngine.Instance.Control);

        [Property(MaxTest = 60)]
        public Property EverySliceEqualsReferences() => Holds(equivalence.SameSlices);

        [Property(MaxTest = 2)]
        public Property TheThreadCountChangesNoBit() => Holds(equivalence.SameBits);

        [Property(MaxTest = 1)]
        public Property ReachesManySteps() => Holds(high.ManySteps);

        [Property(MaxTest = 1)]
        public Property ReachesManyControls() => Holds(high.ManyControls);

        [Property(MaxTest = 1)]
        public Property ReachesALongAxis() => Holds(high.LongAxis);
    }
}
