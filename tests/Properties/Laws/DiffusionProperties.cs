using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Isaacs equations with other ends, cross derivatives, regimes and a horizon.</summary>
public abstract class DiffusionProperties(Engine engine) : LawProperties
{
    private readonly DiffusionLaws laws = new(engine.Isaacs);
    private readonly DiffusionOrderLaws orders = new(engine.Isaacs);
    private readonly DiffusionCases cases = new(engine.Isaacs);
    private readonly DiffusionReach sizes = new(engine.Isaacs);

    [Property(MaxTest = 60)]
    public Property TheSchemeIsMonotone() => Holds(laws.Monotone);

    [Property(MaxTest = 20)]
    public Property TheComparisonPrincipleHolds() => Holds(laws.Comparison);

    [Property(MaxTest = 40)]
    public Property TheSchemeIsAFiniteGame() => Holds(laws.FiniteGame);

    [Property(MaxTest = 36)]
    public Property EveryMethodMeetsItsTolerance() => Holds(laws.Solves);

    [Property(MaxTest = 14)]
    public Property ALongHorizonTendsToTheStationarySolution() => Holds(laws.Stationary);

    [Property(MaxTest = 14)]
    public Property AnOpponentWithOneControlChangesNothing() => Holds(laws.LoneOpponent);

    [Property(MaxTest = 10)]
    public Property AKeptSliceSolvesTheHorizonThatIsLeft() => Holds(laws.KeptSlice);

    [Property(MaxTest = 12)]
    public Property ClosedFormDriftsRespectConstrainedEnds() => Holds(laws.DriftsAtEnds);

    [Property(MaxTest = 2)]
    public Property ReflectingEndsAreOfSecondOrder() => Holds(orders.Reflecting);

    [Property(MaxTest = 2)]
    public Property APeriodicAxisIsOfSecondOrder() => Holds(orders.Periodic);

    [Property(MaxTest = 2)]
    public Property CrossDerivativesAreOfSecondOrder() => Holds(orders.Correlated);

    [Property(MaxTest = 2)]
    public Property ABindingConstraintIsOfFirstOrder() => Holds(orders.Constrained);

    [Property(MaxTest = 2)]
    public Property RegimesKeepTheSecondOrder() => Holds(orders.Regimes);

    [Property(MaxTest = 2)]
    public Property TimeStepsAreOfFirstOrder() => Holds(orders.InTime);

    [HardCase]
    public Property AHugeTerminalPenaltyThatIsNeverMetChangesNothing() => Holds(cases.TerminalPenalty);

    [HardCase]
    public Property RoundingDoesNotLeadOut() => Holds(cases.RoundingAtAnEnd);

    [HardCase]
    public Property ASlightDiscountSetsTheLevel() => Holds(cases.SlightDiscount);

    [HardCase]
    public Property OneHugeTimeStepIsStationary() => Holds(cases.HugeTimeStep);

    [HardCase]
    public Property ACancelledHorizonReturnsAWholeSlice() => Holds(GridCancellationCases.OfHorizon(engine.Isaacs));

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfAnAxis() => Holds(sizes.NodesOfAnAxis);

    [Property(MaxTest = 1)]
    public Property ReachesUpToFiveAxes() => Holds(sizes.Axes);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfRegimes() => Holds(sizes.Regimes);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfSteps() => Holds(sizes.Steps);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfControlsAtAnEnd() => Holds(sizes.ControlsAtAnEnd);
}

public static partial class ReferenceLaws
{
    public sealed class IsaacsGeneral() : DiffusionProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class IsaacsGeneral() : DiffusionProperties(OptimizedEngine.Instance)
    {
        private readonly DiffusionEquivalenceLaws equivalence = new(OptimizedEngine.Instance.Isaacs);
        private readonly DiffusionReach high = new(OptimizedEngine.Instance.Isaacs);

        [Property(MaxTest = 100)]
        public Property TheResidualsEqualReferences() => Holds(equivalence.SameResiduals);

        [Property(MaxTest = 40)]
        public Property NamedMethodsGiveReferencesIterates() => Holds(equivalence.SameIterates);

        [Property(MaxTest = 7)]
        public Property LargerGridsAreSolvedWithTheSameBitsOnAnyThreads() => Holds(equivalence.LargerGrids);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(high.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(high.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesManyRegimes() => Holds(high.ManyRegimes);

        [Property(MaxTest = 1)]
        public Property ReachesManySteps() => Holds(high.ManySteps);

        [Property(MaxTest = 1)]
        public Property ReachesManyControlsAtAnEnd() => Holds(high.ManyControlsAtAnEnd);
    }
}
