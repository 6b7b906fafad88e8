using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Solvers of sparse M-matrices: classical and aggregation multigrid, and LU.</summary>
public abstract class MultigridProperties(Engine engine) : LawProperties
{
    private readonly LinearLaws laws = new(engine.LinearSystems);
    private readonly LinearCases cases = new(engine.LinearSystems);
    private readonly LinearScaleCases scales = new(engine.LinearSystems);

    [Property(MaxTest = 90)]
    public Property EveryMethodSolvesAnMMatrix() => Holds(laws.Solves);

    [Property(MaxTest = 2)]
    public Property TheCyclesDoNotGrowWithTheGrid() => Holds(laws.CyclesDoNotGrow);

    [HardCase]
    public Property TheIdentityHasNoCoarseLevel() => Holds(cases.Identity);

    [HardCase]
    public Property AMatrixFarFromSymmetricIsSolved() => Holds(cases.FarFromSymmetric);

    [HardCase]
    public Property AZeroOnTheDiagonalIsNamed() => Holds(cases.ZeroOnTheDiagonal);

    [HardCase]
    public Property ANegativeDiagonalIsSolvedOrNamed() => Holds(cases.NegatedPoisson);

    [HardCase]
    public Property ASingularSystemDoesNotConverge() => Holds(cases.Singular);

    [HardCase]
    public Property PenalizedRowsHideNoOther() => Holds(scales.PenalizedRows);

    [HardCase]
    public Property AHugeUnknownHidesNoOther() => Holds(scales.HugeUnknown);
}

public static partial class ReferenceLaws
{
    public sealed class Multigrid() : MultigridProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class Multigrid() : MultigridProperties(OptimizedEngine.Instance)
    {
        private readonly LinearLaws equivalence = new(OptimizedEngine.Instance.LinearSystems);

        [Property(MaxTest = 40)]
        public Property ClassicalMultigridGivesReferencesIterates() => Holds(equivalence.SameIterates);

        [Property(MaxTest = 3)]
        public Property TheThreadCountChangesNoBit() => Holds(equivalence.SameBits);
    }
}
