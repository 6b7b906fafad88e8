using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Optimal control by the semi-Lagrangian scheme V = TV of Alla, Falcone and Kalise.</summary>
public abstract class ControlProperties(Engine engine) : LawProperties
{
    private readonly ControlLaws laws = new(engine.Control);
    private readonly ControlCases cases = new(engine.Control);
    private readonly ConstraintCases constraints = new(engine.Control);
    private readonly TerrainCases terrain = new(engine.Control);
    private readonly PenaltyCases penalties = new(engine.Control);
    private readonly SlowRegionCases slowRegions = new(engine.Control);
    private readonly CutShortCases cutShort = new(engine.Control);

    /// <summary>V ≤ W gives TV ≤ TW, and ‖TV − TW‖ ≤ exp(−λΔt)‖V − W‖.</summary>
    [Property(MaxTest = 60)]
    public Property TheOperatorIsAMonotoneContraction() => Holds(laws.MonotoneContraction);

    /// <summary>The fixed point is the value of a finite MDP, which an oracle builds apart from both engines.</summary>
    [Property(MaxTest = 90)]
    public Property EveryMethodFindsTheValueOfTheSchemesMdp() => Holds(laws.ValueOfMdp);

    /// <summary>Algorithm 3: Vᵏ⁺¹ ≤ Vᵏ from the first policy on.</summary>
    [Property(MaxTest = 30)]
    public Property PolicyIterationIsMonotone() => Holds(laws.PoliciesFall);

    /// <summary>Vᵏ ≤ TVᵏ and Vᵏ ≤ Vᵏ⁺¹.</summary>
    [Property(MaxTest = 30)]
    public Property AmviRisesAndStaysASubsolution() => Holds(laws.Subsolution);

    /// <summary>The weights are not negative, sum to 1, and reproduce a product of linear functions.</summary>
    [Property(MaxTest = 40)]
    public Property InterpolationIsConvexAndExactOnMultilinearFunctions() => Holds(ControlLaws.Interpolation);

    /// <summary>‖IV − IW‖ ≤ ‖V − W‖ from the coarse grid to the fine one.</summary>
    [Property(MaxTest = 20)]
    public Property ProlongationIsNonexpansive() => Holds(ControlLaws.Prolongation);

    /// <summary>The time is that of the way round the tip of the wall, and the trajectory takes that way.</summary>
    [Property(MaxTest = 8)]
    public Property NoPathGoesThroughAWall() => Holds(terrain.GoesRound);

    [HardCase]
    public Property APeriodicAxisIsShorterTheOtherWayRound() => Holds(cases.PeriodicAxis);

    [HardCase]
    public Property LongTimesDoNotSaturateTheKruzhkovVariable() => Holds(cases.LongTimes);

    [HardCase]
    public Property ASymmetricProblemHasASymmetricSolution() => Holds(cases.Symmetric);

    [HardCase]
    public Property ATargetBetweenTheNodesIsSolvedOrRefused() => Holds(cases.BetweenNodes);

    [HardCase]
    public Property TheCoarseGridMayMissTheTarget() => Holds(cases.MissedTarget);

    [HardCase]
    public Property TimesDoNotDependOnTheUnit() => Holds(cases.Units);

    [HardCase]
    public Property AnUnreachableTargetTakesForEver() => Holds(cases.Unreachable);

    [HardCase]
    public Property AStateThatMustLeaveHasAnInfiniteCost() => Holds(cases.Infeasible);

    [HardCase]
    public Property AnIdleFirstPolicyHasNotConverged() => Holds(cases.IdleFirstPolicy);

    [HardCase]
    public Property AStateConstraintDoesNotSpoilNearbyValues() => Holds(constraints.BrakingRegulator);

    [HardCase]
    public Property TheEdgeOfTheViableSetGivesNoMotionAway() => Holds(constraints.RewardForSpeed);

    [HardCase]
    public Property AThinViableSetIsKept() => Holds(constraints.ThinStrip);

    [HardCase]
    public Property AClosedOrbitIsViable() => Holds(constraints.Oscillator);

    [HardCase]
    public Property ADearStateIsNotInfeasible() => Holds(constraints.DearCorner);

    [HardCase]
    public Property AnIrresistibleDriftLeavesNoNodeViable() => Holds(constraints.Drift);

    [HardCase]
    public Property TheBoxDoesNotSpoilNearbyTimes() => Holds(constraints.BrakingInTime);

    [HardCase]
    public Property APointInACurrentIsReachedFromUpstream() => Holds(constraints.PointInACurrent);

    [HardCase]
    public Property AThinRingShutsTheTargetIn() => Holds(terrain.Ring);

    [HardCase]
    public Property ADoorBetweenTheNodesStaysOpen() => Holds(terrain.Door);

    [HardCase]
    public Property APieceOfTheTargetBetweenTheNodesCounts() => Holds(terrain.SecondPiece);

    [HardCase]
    public Property ALongStepDoesNotJumpOverTheTarget() => Holds(terrain.LongStep);

    [HardCase]
    public Property TheCoarseTargetStaysOutOfTheObstacle() => Holds(terrain.Dock);

    [HardCase]
    public Property AHugeRunningCostLeavesOtherValuesAccurate() => Holds(penalties.RunningCost);

    [HardCase]
    public Property AHugeCostOnMostOfTheBoxLeavesTheRestAccurate() => Holds(penalties.WideRunningCost);

    [HardCase]
    public Property AHugeBoundaryValueLeavesOtherValuesAccurate() => Holds(penalties.BoundaryValue);

    [HardCase]
    public Property APenaltyWithoutWeightDoesNotCount() => Holds(penalties.CornerWithoutWeight);

    [HardCase]
    public Property ASlowStretchTakesItsTime() => Holds(slowRegions.ThroughStretch);

    [HardCase]
    public Property ASlowSquareTakesItsTime() => Holds(slowRegions.OutOfSquare);

    [HardCase]
    public Property APointOfRestChangesNoTimeElsewhere() => Holds(slowRegions.BesideRest);

    [HardCase]
    public Property APathThatStallsIsLost() => Holds(slowRegions.Stalls);

    [HardCase]
    public Property AnIterationLimitCallsNothingUnreachable() => Holds(cutShort.AtLimit);

    [HardCase]
    public Property ACancelledSolveCallsNothingInfeasible() => Holds(cutShort.AtOnce);
}

public static partial class ReferenceLaws
{
    public sealed class Control() : ControlProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class Control() : ControlProperties(OptimizedEngine.Instance)
    {
        private readonly ControlEquivalenceLaws equivalence = new(OptimizedEngine.Instance.Control);

        /// <summary>TV is the same in both engines, but for rounding.</summary>
        [Property(MaxTest = 150)]
        public Property TheOperatorEqualsReferences() => Holds(equivalence.SameOperator);

        /// <summary>A named method means the paper's sequence V⁰, V¹, ….</summary>
        [Property(MaxTest = 80)]
        public Property NamedMethodsGiveReferencesIterates() => Holds(equivalence.SameIterates);

        /// <summary>On a grid that is large enough to be split among threads.</summary>
        [Property(MaxTest = 3)]
        public Property TheThreadCountChangesNoBit() => Holds(equivalence.SameBits);
    }
}
