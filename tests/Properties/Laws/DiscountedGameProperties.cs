using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Solvers of discounted games, and the convergence results of Ohno and Zdrzałka.</summary>
public abstract class DiscountedGameProperties(Engine engine) : LawProperties
{
    private readonly DiscountedLaws laws = new(engine.Games);
    private readonly OhnoZdrzalkaLaws theorems = new(engine.Games);
    private readonly DiscountedCases cases = new(engine.Games);

    [Property(MaxTest = 250)]
    public Property AutoConvergesToProvenBounds() => Holds(laws.AutoConverges);

    [Property(MaxTest = 250)]
    public Property TheBoundsHoldAtEveryIterate() => Holds(laws.EarlyBounds);

    [Property(MaxTest = 100)]
    public Property TheBoundsHoldAtTheLevelOfRounding() => Holds(laws.BoundsAtRounding);

    [Property(MaxTest = 60)]
    public Property OneStepBoundsTheValueFromAnyVector() => Holds(laws.OneStepBound);

    [Property(MaxTest = 30)]
    public Property ACancelledSolveKeepsItsBounds() => Holds(laws.Cancellation);

    /// <summary>By c/(1 − β).</summary>
    [Property(MaxTest = 100)]
    public Property AConstantRewardShiftsTheValue() => Holds(laws.Shift);

    [Property(MaxTest = 100)]
    public Property SwappingThePlayersNegatesTheValue() => Holds(laws.SwappedPlayers);

    [Property(MaxTest = 100)]
    public Property LabelsDoNotMatter() => Holds(laws.Relabelling);

    /// <summary>Kushner's Theorem 2.1.</summary>
    [Property(MaxTest = 50)]
    public Property GaussSeidelHasJacobisFixedPoint() => Holds(laws.SharedFixedPoint);

    /// <summary>Theorem 1, at the rate λ₂ of its proof.</summary>
    [Property(MaxTest = 80)]
    public Property AlgorithmBPrimeConvergesUnderCondition3() => Holds(theorems.Theorem1);

    [Property(MaxTest = 80)]
    public Property NewtonConvergesBelowADiscountOfAThird() => Holds(theorems.Corollary);

    [Property(MaxTest = 80)]
    public Property NewtonConvergesUnderCondition2() => Holds(theorems.Condition2);

    /// <summary>Lemma 2 and Theorem 2.</summary>
    [Property(MaxTest = 80)]
    public Property AlgorithmAPrimeConvergesFromAnyStart() => Holds(theorems.Theorem2);

    [Property(MaxTest = 80)]
    public Property AlgorithmAPrimeConvergesWhenMVaries() => Holds(theorems.VaryingSteps);

    [Property(MaxTest = 80)]
    public Property ValueIterationConverges() => Holds(theorems.ValueIteration);

    [Property(MaxTest = 80)]
    public Property HoffmanKarpIteratesFall() => Holds(theorems.HoffmanKarpFalls);

    [Property(MaxTest = 80)]
    public Property NestedPolicyIteratesRise() => Holds(theorems.NestedPoliciesRise);

    [HardCase]
    public Property StoppingOnTheSpanCorrectsTheVector() => Holds(cases.Solves(HardGames.SpanNeedsCorrection));

    [HardCase]
    public Property AZeroSpanIsNoZeroError() => Holds(cases.Solves(HardGames.ZeroSpan));

    [HardCase]
    public Property AllRewardsAreZero() => Holds(cases.Solves(HardGames.ZeroRewards));

    [HardCase]
    public Property TheDiscountIsZero() => Holds(cases.Solves(HardGames.ZeroDiscount));

    [HardCase]
    public Property ASlightDiscountMeetsNoSilentCap() => Holds(cases.Solves(HardGames.SlightDiscount));

    [HardCase]
    public Property TinyValuesKeepTheirDigits() => Holds(cases.Solves(HardGames.TinyValues));

    [HardCase]
    public Property TiedPoliciesDoNotSwapForEver() => Holds(cases.Solves(HardGames.TiedPolicies));

    [HardCase]
    public Property AValueTravelsDownACorridor() => Holds(cases.Solves(HardGames.Corridor));

    [HardCase]
    public Property PutermansTwoStates() => Holds(cases.Solves(HardGames.Puterman));

    [HardCase]
    public Property BadgerHuangAndPetriksCounterexample() => Holds(cases.Solves(HardGames.BadgerHuangPetrik));

    [HardCase]
    public Property ADegenerateMatrix() => Holds(cases.Solves(HardGames.DegenerateMatrix));

    [HardCase]
    public Property TinyPayoffs() => Holds(cases.Solves(HardGames.TinyPayoffs));

    [HardCase]
    public Property HugePayoffs() => Holds(cases.Solves(HardGames.HugePayoffs));

    [HardCase]
    public Property VanDerWalsGame() => Holds(cases.Solves(HardGames.VanDerWal));

    [HardCase]
    public Property TheBigMatch() => Holds(cases.Solves(HardGames.BigMatch(0.9)));

    [HardCase]
    public Property TheBigMatchKeepsItsDigits() => Holds(cases.BigMatchDigits);

    [HardCase]
    public Property AnIterationCapIsReported() => Holds(cases.IterationCap);

    [HardCase]
    public Property NewtonReportsItsCycle() => Holds(cases.NewtonCycle);
}

public static partial class ReferenceLaws
{
    public sealed class FiniteDiscounted() : DiscountedGameProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class FiniteDiscounted() : DiscountedGameProperties(OptimizedEngine.Instance)
    {
        private readonly EquivalenceLaws equivalence = new(OptimizedEngine.Instance.Games);

        /// <summary>A named method means the paper's sequence v₀, v₁, ….</summary>
        [Property(MaxTest = 150)]
        public Property NamedMethodsGiveReferencesIterates() => Holds(equivalence.SameIterates);

        [Property(MaxTest = 60)]
        public Property UndiscountedSweepsGiveReferencesIterates() => Holds(equivalence.SameSweeps);

        [Property(MaxTest = 6)]
        public Property LargeUndiscountedGamesAreSolved() => Holds(equivalence.LargeUndiscounted);

        [Property(MaxTest = 12)]
        public Property LargeDiscountedGamesAreSolved() => Holds(equivalence.LargeDiscounted);

        [Property(MaxTest = 6)]
        public Property TheThreadCountChangesNoBit() => Holds(equivalence.SameBits);
    }
}
