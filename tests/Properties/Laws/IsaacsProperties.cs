using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Isaacs equations by finite differences. The numbers are those of Akian and Detournay's equations.</summary>
public abstract class IsaacsProperties(Engine engine) : LawProperties
{
    private readonly IsaacsSchemeLaws scheme = new(engine.Isaacs);
    private readonly IsaacsLaws laws = new(engine.Isaacs);
    private readonly IsaacsCases cases = new(engine.Isaacs);
    private readonly IsaacsScaleCases scales = new(engine.Isaacs);
    private readonly CentralSchemeCases central = new(engine.Isaacs);

    /// <summary>Raising v at other nodes never lowers a node's residual.</summary>
    [Property(MaxTest = 60)]
    public Property TheSchemeIsMonotone() => Holds(scheme.Monotone);

    /// <summary>It is exact on linear functions.</summary>
    [Property(MaxTest = 40)]
    public Property TheSchemeIsConsistent() => Holds(scheme.Consistent);

    [Property(MaxTest = 60)]
    public Property ClosedFormControlsMatchBruteForce() => Holds(scheme.ClosedForms);

    /// <summary>First for (14), and second for (13).</summary>
    [Property(MaxTest = 3)]
    public Property TheErrorHasTheOrderOfTheDifferences() => Holds(scheme.Order);

    /// <summary>(12).</summary>
    [Property(MaxTest = 40)]
    public Property EveryMethodSolvesTheVariationalInequality() => Holds(laws.Solves);

    [Property(MaxTest = 25)]
    public Property TheComparisonPrincipleHolds() => Holds(laws.Comparison);

    [Property(MaxTest = 30)]
    public Property TheSchemeIsAFiniteGame() => Holds(laws.FiniteGame);

    /// <summary>Section 4.1.</summary>
    [Property(MaxTest = 30)]
    public Property OuterValuesRiseAndInnerValuesFall() => Holds(laws.RiseAndFall);

    [Property(MaxTest = 10)]
    public Property AUsersResponseGivesTheClosedFormsSolution() => Holds(laws.OwnResponse);

    [HardCase]
    public Property ABallOfControlsMeetsAZeroGradient() => Holds(cases.ZeroGradient);

    [HardCase]
    public Property MaxStopsEverywhere() => Holds(cases.StopsEverywhere);

    [HardCase]
    public Property ASymmetricEquationHasASymmetricSolution() => Holds(cases.Symmetry);

    [HardCase]
    public Property TheEikonalEquationsFirstPolicyNeverEnds() => Holds(cases.Eikonal);

    [HardCase]
    public Property AHugeBoundaryValueUpstreamChangesNothing() => Holds(scales.HugeBoundaryValue);

    [HardCase]
    public Property AHugeCostThatIsAvoidedChangesNothing() => Holds(scales.HugeRunningCost);

    [HardCase]
    public Property CentralDifferencesAlongTimeAreRefused() => Holds(central.AlongTime);

    [HardCase]
    public Property MoreNodesAreNotAdvisedInVain() => Holds(central.FadingDiffusion);

    [HardCase]
    public Property MoreNodesAreAdvisedWhereTheyHelp() => Holds(central.MoreNodesHelp);

    [HardCase]
    public Property StoppedNodesNeedNotBeMonotone() => Holds(central.WherePlayHasStopped);

    [HardCase]
    public Property ACancelledSolveStopsWithinANode() => Holds(GridCancellationCases.Of(engine.Isaacs));
}

public static partial class ReferenceLaws
{
    public sealed class Isaacs() : IsaacsProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class Isaacs() : IsaacsProperties(OptimizedEngine.Instance)
    {
        private readonly IsaacsEquivalenceLaws equivalence = new(OptimizedEngine.Instance.Isaacs);

        [Property(MaxTest = 100)]
        public Property TheResidualsEqualReferences() => Holds(equivalence.SameResiduals);

        [Property(MaxTest = 60)]
        public Property NamedMethodsGiveReferencesIterates() => Holds(equivalence.SameIterates);

        [Property(MaxTest = 6)]
        public Property LargerGridsAreSolvedWithTheSameBitsOnAnyThreads() => Holds(equivalence.LargerGrids);
    }
}
