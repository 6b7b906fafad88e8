using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>One-shot games: MAX picks a row of the matrix A, and MIN a column.</summary>
public abstract class MatrixGameProperties(Engine engine) : LawProperties
{
    private readonly MatrixGameLaws laws = new(engine.MatrixGames);
    private readonly MatrixGameCases cases = new(engine.MatrixGames);

    /// <summary>xᵀA ≥ val A ≥ Ay, in exact arithmetic.</summary>
    [Property(MaxTest = 400)]
    public Property BothStrategiesGuaranteeTheValue() => Holds(laws.OptimalStrategies);

    /// <summary>Ohno and Zdrzałka's Lemma 1: min(A − B) ≤ val A − val B ≤ max(A − B).</summary>
    [Property(MaxTest = 400)]
    public Property TheValueIsMonotoneAndNonexpansive() => Holds(laws.Lemma1);

    /// <summary>max-min ≤ val A ≤ min-max, with equality exactly where A has a saddle point.</summary>
    [Property(MaxTest = 400)]
    public Property IsaacsConditionHoldsExactlyAtASaddlePoint() => Holds(laws.IsaacsCondition);

    /// <summary>val(aᵢ + bⱼ) = max a + min b.</summary>
    [Property(MaxTest = 400)]
    public Property SeparatedPayoffsMeetIsaacsCondition() => Holds(laws.SeparatedPayoffs);

    /// <summary>val(−Aᵀ) = −val A.</summary>
    [Property(MaxTest = 400)]
    public Property SwappingThePlayersNegatesTheValue() => Holds(laws.SwappedPlayers);

    [HardCase]
    public Property ADegenerateMatrixHasNoNegativeProbability() => Holds(cases.Degenerate);

    [HardCase]
    public Property TinyAndHugePayoffsAreSolvedAlike() => Holds(cases.ExtremeScales);
}

public static partial class ReferenceLaws
{
    public sealed class FiniteMatrices() : MatrixGameProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class FiniteMatrices() : MatrixGameProperties(OptimizedEngine.Instance);
}
