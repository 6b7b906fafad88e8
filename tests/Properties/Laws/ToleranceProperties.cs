using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>‖b − Ax‖ ≤ tolerance·‖b‖.</summary>
public abstract class LinearToleranceProperties(Engine engine) : LawProperties
{
    [Property(MaxTest = 30)]
    public Property ConvergedMeansThatTheResidualMeetsTheTolerance() => Holds(ToleranceLaws.Of(engine.LinearSystems));
}

/// <summary>Against Reference at a far smaller tolerance.</summary>
public abstract class IsaacsToleranceProperties(Engine engine) : LawProperties
{
    [Property(MaxTest = 24)]
    public Property ConvergedMeansThatTheErrorMeetsTheTolerance() => Holds(ToleranceLaws.Of(engine.Isaacs));
}

/// <summary>Against the value of the scheme's MDP.</summary>
public abstract class ControlToleranceProperties(Engine engine) : LawProperties
{
    [Property(MaxTest = 36)]
    public Property ConvergedMeansThatTheErrorMeetsTheTolerance() => Holds(ToleranceLaws.Of(engine.Control));
}

/// <summary>Against Reference at a far smaller tolerance.</summary>
public abstract class MeanFieldToleranceProperties(Engine engine) : LawProperties
{
    [Property(MaxTest = 24)]
    public Property ConvergedMeansThatTheErrorMeetsTheTolerance() => Holds(ToleranceLaws.Of(engine.MeanField));
}

public static partial class ReferenceLaws
{
    public sealed class MultigridTolerance() : LinearToleranceProperties(ReferenceEngine.Instance);

    public sealed class IsaacsTolerance() : IsaacsToleranceProperties(ReferenceEngine.Instance);

    public sealed class ControlTolerance() : ControlToleranceProperties(ReferenceEngine.Instance);

    public sealed class MeanFieldTolerance() : MeanFieldToleranceProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class MultigridTolerance() : LinearToleranceProperties(OptimizedEngine.Instance);

    public sealed class IsaacsTolerance() : IsaacsToleranceProperties(OptimizedEngine.Instance);

    public sealed class ControlTolerance() : ControlToleranceProperties(OptimizedEngine.Instance);

    public sealed class MeanFieldTolerance() : MeanFieldToleranceProperties(OptimizedEngine.Instance);
}
