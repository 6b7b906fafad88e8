using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Mean field games with steep costs, in which the density spans many orders of magnitude.</summary>
public abstract class SteepGameProperties(Engine engine) : LawProperties
{
    private readonly SteepGameLaws laws = new(engine.MeanField);

    /// <summary>𝓕 = 0, and an ergodic m is the stationary density of the agents who follow u.</summary>
    [Property(MaxTest = 14)]
    public Property AutoFindsTheEquilibriumOfARisingCoupling() => Holds(laws.RisingCoupling);

    [HardCase]
    public Property ACrowdCrossesACostlyWall() => Holds(laws.Corridor);

    [HardCase]
    public Property ACrowdLeavesARoomByItsDoor() => Holds(laws.Room);

    [HardCase]
    public Property ALogarithmicCouplingSeparates() => Holds(laws.LogCoupling);

    [HardCase]
    public Property NoMethodMisplacesTheLevelOfAClosedRoom() => Holds(laws.TwoRooms);

    [HardCase]
    public Property TwoRoomsAreBalancedAcrossAnUnderflow() => Holds(laws.Underflow);

    [HardCase]
    public Property TheLogarithmOfAnUnderflowIsNamed() => Holds(laws.LogOfUnderflow);
}

public static partial class ReferenceLaws
{
    public sealed class MeanFieldSteep() : SteepGameProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class MeanFieldSteep() : SteepGameProperties(OptimizedEngine.Instance);
}
