using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Mean field games with steep costs, in which the density spans many orders of magnitude.</summary>
public abstract class SteepGameProperties(Engine engine) : LawProperties
{
    private protected SteepGameLaws Steep { get; } = new(engine.MeanField);

    /// <summary>𝓕 = 0, and an ergodic m is the stationary density of the agents who follow u.</summary>
    [Property(MaxTest = 14)]
    public Property AutoFindsTheEquilibriumOfARisingCoupling() => Holds(Steep.RisingCoupling);

    [HardCase]
    public Property ALogarithmicCouplingSeparates() => Holds(Steep.LogCoupling);

    [HardCase]
    public Property NoMethodMisplacesTheLevelOfAClosedRoom() => Holds(Steep.TwoRooms);

    [HardCase]
    public Property TheLogarithmOfAnUnderflowIsNamed() => Holds(Steep.LogOfUnderflow);
}

public static partial class ReferenceLaws
{
    public sealed class MeanFieldSteep() : SteepGameProperties(ReferenceEngine.Instance)
    {
        [DeepFact]
        public void TheDearSteepGamesAreSolved() => Assert.All(Steep.Dear, law => law.Check(new GateOptions()));
    }
}

public static partial class OptimizedLaws
{
    public sealed class MeanFieldSteep() : SteepGameProperties(OptimizedEngine.Instance)
    {
        [HardCase]
        public Property ACrowdCrossesACostlyWall() => Holds(Steep.Corridor);

        [HardCase]
        public Property ACrowdLeavesARoomByItsDoor() => Holds(Steep.Room);

        [HardCase]
        public Property TwoRoomsAreBalancedAcrossAnUnderflow() => Holds(Steep.Underflow);
    }
}
