using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Solvers of games with a total or an average reward. The numbers are those of Kushner's equations.</summary>
public abstract class UndiscountedGameProperties(Engine engine) : LawProperties
{
    private readonly TotalLaws total = new(engine.Games);
    private readonly AverageLaws average = new(engine.Games);
    private readonly UndiscountedCases cases = new(engine.Games);

    [Property(MaxTest = 75)]
    public Property BoundsOnATotalHoldAtEveryIterate() => Holds(total.EarlyBounds);

    [Property(MaxTest = 75)]
    public Property AutosBoundsOnATotalHoldEarly() => Holds(total.EarlyBoundsOfAuto);

    [Property(MaxTest = 60)]
    public Property EveryMethodConvergesIfEveryPlayEnds() => Holds(total.EndingGames);

    [Property(MaxTest = 150)]
    public Property AutoConvergesOnRewardsOfOneSign() => Holds(total.RewardsOfOneSign);

    [Property(MaxTest = 40)]
    public Property EndingAtRandomIsDiscounting() => Holds(total.LeakIsDiscount);

    /// <summary>g₂ ≤ Cⁿ ≤ g₁.</summary>
    [Property(MaxTest = 50)]
    public Property IteratesStayBetweenTheStoppingPayments() => Holds(total.Stopping);

    [Property(MaxTest = 120)]
    public Property BoundsOnAGainHoldAtEveryIterate() => Holds(average.EarlyBounds);

    /// <summary>Under (1.3), to relative values that solve (3.2).</summary>
    [Property(MaxTest = 80)]
    public Property EveryMethodConvergesOnErgodicGames() => Holds(average.ErgodicGames);

    [Property(MaxTest = 120)]
    public Property AutoFindsOneGainOrProvesSeveral() => Holds(average.OneOrSeveralGains);

    /// <summary>(3.7).</summary>
    [Property(MaxTest = 60)]
    public Property RelativeValueIterationContractsInTheSpan() => Holds(average.SpanContraction);

    [Property(MaxTest = 60)]
    public Property TheGainIsTheLimitOfDiscountedValues() => Holds(average.VanishingDiscount);

    [HardCase]
    public Property TheFirstPolicyNeverEnds() => Holds(cases.EndlessFirstPolicy);

    [HardCase]
    public Property SmallStepsAreNotConvergence() => Holds(cases.SmallSteps);

    [HardCase]
    public Property TheStrategyReallyReachesTheGoal() => Holds(cases.ReachesTheGoal);

    [HardCase]
    public Property ATotalMayBeInfinite() => Holds(cases.InfiniteTotal);

    [HardCase]
    public Property EndlessPlayWithoutRewardIsWorthZero() => Holds(cases.EndlessWithoutReward);

    [HardCase]
    public Property AnOscillatingSumIsNoValue() => Holds(cases.OscillatingSum);

    [HardCase]
    public Property ALongWalkTakesItsKnownTime() => Holds(cases.LongWalk);

    [HardCase]
    public Property AChainOfPeriodTwoHasAGain() => Holds(cases.PeriodTwo);

    [HardCase]
    public Property AChainOfPeriodSevenHasAGain() => Holds(cases.PeriodSeven);

    [HardCase]
    public Property SeveralGainsNeverConverge() => Holds(cases.SeveralGains);
}

public static partial class ReferenceLaws
{
    public sealed class FiniteUndiscounted() : UndiscountedGameProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class FiniteUndiscounted() : UndiscountedGameProperties(OptimizedEngine.Instance);
}
