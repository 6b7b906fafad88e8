using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Control problems with an opponent, who sees the control and maximizes.</summary>
public abstract class OpponentProperties(Engine engine) : LawProperties
{
    private readonly OpponentLaws laws = new(engine.Control);
    private readonly OpponentCases cases = new(engine.Control);
    private readonly OpponentReach reach = new(engine.Control);

    [Property(MaxTest = 30)]
    public Property TheOperatorIsAMonotoneContraction() => Holds(laws.MonotoneContraction);

    [Property(MaxTest = 45)]
    public Property EveryMethodFindsTheValueOfTheFiniteGame() => Holds(laws.ValueOfGame);

    [Property(MaxTest = 15)]
    public Property NestedPolicyIterationIsMonotone() => Holds(laws.PoliciesFall);

    [Property(MaxTest = 20)]
    public Property AnOpponentWithOneControlChangesNothing() => Holds(laws.IdleOpponent);

    [Property(MaxTest = 15)]
    public Property OneMoreReplyLowersNoValue() => Holds(laws.MoreReplies);

    [HardCase]
    public Property TheSchemeIsOfFirstOrder() => Holds(cases.Order);

    [HardCase]
    public Property ASlowChaseTakesItsFullTime() => Holds(cases.SlowChase);

    [HardCase]
    public Property LeavingTheBoxIsTheControllersLoss() => Holds(cases.PushedOut);

    [HardCase]
    public Property AStrongOpponentClosesAPassage() => Holds(cases.Passage);

    [HardCase]
    public Property TheOpponentSeesTheControl() => Holds(cases.Pennies);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfReplies() => Holds(reach.Replies);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfControls() => Holds(reach.Controls);

    [Property(MaxTest = 1)]
    public Property ReachesUpToFiveAxes() => Holds(reach.Axes);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfAStep() => Holds(reach.StepLength);
}

public static partial class ReferenceLaws
{
    public sealed class ControlOpponent() : OpponentProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class ControlOpponent() : OpponentProperties(OptimizedEngine.Instance)
    {
        private readonly OpponentLaws equivalence = new(OptimizedEngine.Instance.Control);
        private readonly OpponentReach high = new(OptimizedEngine.Instance.Control);

        [Property(MaxTest = 60)]
        public Property TheOperatorEqualsReferences() => Holds(equivalence.SameOperator);

        [Property(MaxTest = 32)]
        public Property NamedMethodsGiveReferencesIterates() => Holds(equivalence.SameIterates);

        [Property(MaxTest = 1)]
        public Property TheThreadCountChangesNoBit() => Holds(equivalence.SameBits);

        [Property(MaxTest = 1)]
        public Property ReachesManyReplies() => Holds(high.ManyReplies);

        [Property(MaxTest = 1)]
        public Property ReachesALongAxis() => Holds(high.LongAxis);
    }
}
