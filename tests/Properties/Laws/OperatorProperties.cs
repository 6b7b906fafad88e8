using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Shapley's operator U of a discounted game, with L(f, g), U_f, U_g and the Gauss–Seidel sweep.</summary>
public abstract class OperatorProperties(Engine engine) : LawProperties
{
    private readonly OperatorLaws laws = new(engine.Operators);
    private readonly GaussSeidelLaws sweeps = new(engine.Operators);

    /// <summary>In exact arithmetic.</summary>
    [Property(MaxTest = 150)]
    public Property TheOperatorsEqualTheirDefinitions() => Holds(laws.Definitions);

    /// <summary>U_f v = Uv = U_g v.</summary>
    [Property(MaxTest = 150)]
    public Property SaddleStrategiesAttainShapleysOperator() => Holds(laws.SaddleStrategies);

    /// <summary>v ≤ w gives Uv ≤ Uw, and likewise for L, U_f and U_g.</summary>
    [Property(MaxTest = 150)]
    public Property ShapleyOperatorIsMonotone() => Holds(laws.Monotone);

    /// <summary>‖Uv − Uw‖ ≤ β‖v − w‖, and likewise for L, U_f and U_g.</summary>
    [Property(MaxTest = 150)]
    public Property ShapleyOperatorIsAContraction() => Holds(laws.Contraction);

    /// <summary>U(v + c) = Uv + βc.</summary>
    [Property(MaxTest = 150)]
    public Property AConstantPassesThroughDiscounted() => Holds(laws.Shift);

    [Property(MaxTest = 150)]
    public Property SwappingThePlayersNegatesTheOperator() => Holds(laws.SwappedPlayers);

    [Property(MaxTest = 150)]
    public Property LabelsDoNotMatter() => Holds(laws.Relabelling);

    [Property(MaxTest = 4)]
    public Property LargeGamesGiveReferencesOperator() => Holds(laws.AlongIterates);

    /// <summary>Kushner's (2.4).</summary>
    [Property(MaxTest = 50)]
    public Property ASweepIsAStepOfTheEffectiveChain() => Holds(sweeps.Substitution);

    [Property(MaxTest = 50)]
    public Property TheEffectiveChainIsSubstochastic() => Holds(GaussSeidelLaws.RowSums);

    /// <summary>Kushner's (2.9) and (2.13).</summary>
    [Property(MaxTest = 50)]
    public Property TheErrorOfASweepIsEnclosed() => Holds(sweeps.ErrorOfASweep);

    /// <summary>max-min ≤ Uv ≤ min-max in pure strategies: the two sides of Kushner's (1.1).</summary>
    [Property(MaxTest = 50)]
    public Property IsaacsConditionEnclosesTheValue() => Holds(sweeps.IsaacsCondition);
}

public static partial class ReferenceLaws
{
    public sealed class FiniteOperators() : OperatorProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class FiniteOperators() : OperatorProperties(OptimizedEngine.Instance);
}
