using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>
/// Mean field games, after Camilli and Tang: the value u solves an HJB equation, and the density m a Fokker–Planck
/// equation. 𝓕 is the residual of both, q the policy, and λ the ergodic constant.
/// </summary>
public abstract class MeanFieldProperties(Engine engine) : LawProperties
{
    private readonly MeanFieldCases cases = new(engine.MeanField);
    private readonly MeanFieldStallCases stalls = new(engine.MeanField);
    private readonly Law cancellation = GridCancellationCases.Of(engine.MeanField);

    private protected MeanFieldOperatorLaws Operators { get; } = new(engine.MeanField);

    private protected MeanFieldLaws Solves { get; } = new(engine.MeanField);

    /// <summary>H(P) = max over |q| ≤ R of q·P − L(q), for the upwind gradient P.</summary>
    [Property(MaxTest = 25)]
    public Property TheHamiltonianIsTheLegendreTransformOfTheLagrangian() => Holds(Operators.LegendreIdentity);

    /// <summary>⟨HJB′(u) δu, m⟩ = ⟨δu, FP(u) m⟩.</summary>
    [Property(MaxTest = 25)]
    public Property FokkerPlanckIsTheAdjointOfTheLinearizedHjb() => Holds(Operators.Adjoint);

    /// <summary>J𝓕(x) d = (𝓕(x + td) − 𝓕(x))/t, as t → 0.</summary>
    [Property(MaxTest = 50)]
    public Property TheJacobianAgreesWithFiniteDifferences() => Holds(Operators.FiniteDifferences);

    /// <summary>∫m = 1 and m ≥ 0 at every time, in each iterate of policy iteration and in Newton's result.</summary>
    [Property(MaxTest = 20)]
    public Property MassIsConservedAndTheDensityIsNotNegative() => Holds(Solves.MassAndSign);

    /// <summary>All methods reach the same (u, m, λ), and the residual that they report is ‖𝓕‖∞.</summary>
    [Property(MaxTest = 25)]
    public Property TheMethodsAgreeAndReportTheirTrueResiduals() => Holds(Solves.MethodsAgree);

    /// <summary>Newton's method is local, so the cases in which it diverges are counted and drawn again.</summary>
    [Property(MaxTest = 25)]
    public Property NewtonsMethodFindsTheSameEquilibrium() => Holds(Solves.NewtonAgrees);

    /// <summary>The data at x + a give the equilibrium u(x + a), m(x + a), with the same λ.</summary>
    [Property(MaxTest = 10)]
    public Property ATranslatedGameHasTheTranslatedEquilibrium() => Holds(Solves.Translation);

    /// <summary>Remark 3.6: if F does not depend on m, then u⁽ⁿ⁺¹⁾ ≤ u⁽ⁿ⁾, or λ⁽ⁿ⁺¹⁾ ≤ λ⁽ⁿ⁾.</summary>
    [Property(MaxTest = 15)]
    public Property WithoutCouplingPolicyIterationIsMonotone() => Holds(Solves.ValuesFall);

    /// <summary>Theorems 2.3 and 4.1: if F rises with m, every q⁽⁰⁾ leads to the same equilibrium.</summary>
    [Property(MaxTest = 10)]
    public Property TheLimitDoesNotDependOnTheFirstPolicy() => Holds(Solves.AnyFirstPolicy);

    /// <summary>It is cost(q, m) − min over q′ of cost(q′, m), and so 0 at an equilibrium.</summary>
    [Property(MaxTest = 15)]
    public Property TheExploitabilityIsTheGainOfABestResponse() => Holds(Solves.Exploitability);

    /// <summary>Beyond the small σ of Corollary 3.2, auto finds 𝓕 = 0, and policy iteration does or says not.</summary>
    [Property(MaxTest = 6)]
    public Property UnderStrongCouplingNoMethodClaimsAWrongAnswer() => Holds(Solves.StrongCoupling);

    [HardCase]
    public Property TheErgodicGameConvergesToMathieusSolution() => Holds(cases.Mathieu);

    [HardCase]
    public Property TheFiniteHorizonGameConvergesToTheHopfColeSolution() => Holds(cases.HopfCole);

    [HardCase]
    public Property TwoEqualWellsAreNeverSplitWrongly() => Holds(cases.EqualWells);

    [HardCase]
    public Property AJumpingCostIsNotConvergedAtALargeResidual() => Holds(stalls.JumpingCost);

    [HardCase]
    public Property ASteepLimitOnTheDensityIsNotConvergedAtALargeResidual() => Holds(stalls.SteepLimit);

    [HardCase]
    public Property TheRoundingOfASteepCostIsConverged() => Holds(stalls.SteepRounding);

    [HardCase]
    public Property ARisingCouplingGetsNoAdviceToRise() => Holds(stalls.NoUselessAdvice);

    [HardCase]
    public Property ACancelledSolveStopsPromptlyAndReturnsACrowd() => Holds(cancellation);
}

public static partial class ReferenceLaws
{
    public sealed class MeanField() : MeanFieldProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class MeanField() : MeanFieldProperties(OptimizedEngine.Instance)
    {
        /// <summary>𝓕 is Reference's, up to rounding, at any (u, m, λ).</summary>
        [Property(MaxTest = 50)]
        public Property TheResidualsAreThoseOfReference() => Holds(Operators.SameResiduals);

        /// <summary>Steps (i) to (iii), and (5.1), give Reference's (u⁽ⁿ⁾, m⁽ⁿ⁾, λ⁽ⁿ⁾).</summary>
        [Property(MaxTest = 30)]
        public Property EachNamedMethodGivesTheIteratesOfReference() => Holds(Solves.SameIterates);

        /// <summary>One thread and three give the same (u, m, λ), bit for bit.</summary>
        [Property(MaxTest = 2)]
        public Property TheThreadCountChangesNoBit() => Holds(Solves.SameBits);
    }
}
