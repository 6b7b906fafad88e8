using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Finite games whose states lie on very different scales, through penalties or rare events.</summary>
public abstract class MixedScaleProperties(Engine engine) : LawProperties
{
    private readonly ScaleLaws laws = new(engine.Games);
    private readonly ScaleCases cases = new(engine.Games);

    [Property(MaxTest = 60)]
    public Property AutoHoldsEachStateToItsOwnValue() => Holds(laws.AutoBesidePenalties);

    [Property(MaxTest = 30)]
    public Property NoMethodConvergesToASwampedValue() => Holds(laws.MethodsBesidePenalties);

    [Property(MaxTest = 60)]
    public Property ARareEventKeepsItsDigits() => Holds(laws.RareEvents);

    [Property(MaxTest = 60)]
    public Property ProbabilitiesStayProbabilities() => Holds(laws.Probabilities);

    [HardCase]
    public Property ADearDetourHidesNoGain() => Holds(cases.AveragePenalty);

    [HardCase]
    public Property ATrapHidesNoTotal() => Holds(cases.TotalTrap);

    [HardCase]
    public Property ATrapHidesNoDiscountedValue() => Holds(cases.DiscountedTrap);

    [HardCase]
    public Property ATinyProbabilityKeepsItsDigits() => Holds(cases.RareFailure);

    [HardCase]
    public Property ACorridorBesideACliffKeepsItsValues() => Holds(cases.Corridor);

    [HardCase]
    public Property UnplayedPayoffsExcuseNoError() => Holds(cases.UnplayedCancellation);

    [HardCase]
    public Property AForbiddenCellLeavesATinyValueItsDigits() => Holds(cases.ForbiddenCell);

    [HardCase]
    public Property ACertainGoalHasTheProbabilityOne() => Holds(cases.SlowButSure);

    [HardCase]
    public Property CancellationStopsTheSimplexMethod() => Holds(cases.CancelledSimplex);
}

public static partial class ReferenceLaws
{
    public sealed class FiniteMixedScales() : MixedScaleProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class FiniteMixedScales() : MixedScaleProperties(OptimizedEngine.Instance);
}
