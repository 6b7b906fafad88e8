using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Each dimension of an Isaacs equation, in turn. One case climbs a whole ladder of sizes.</summary>
public abstract class IsaacsReachProperties(Engine engine) : LawProperties
{
    private readonly IsaacsReach laws = new(engine.Isaacs);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfMaxsControls() => Holds(laws.ControlsOfMax);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfMinsControls() => Holds(laws.ControlsOfMin);

    [Property(MaxTest = 1)]
    public Property ReachesUpToFiveAxes() => Holds(laws.Axes);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfAnAxis() => Holds(laws.NodesOfAnAxis);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfPlay() => Holds(laws.Play);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfPolicyImprovement() => Holds(laws.Improvement);
}

public static partial class ReferenceLaws
{
    public sealed class IsaacsSizes() : IsaacsReachProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class IsaacsSizes() : IsaacsReachProperties(OptimizedEngine.Instance)
    {
        private readonly IsaacsReach high = new(OptimizedEngine.Instance.Isaacs);

        [Property(MaxTest = 1)]
        public Property ReachesManyControlsOfMax() => Holds(high.ManyControlsOfMax);

        [Property(MaxTest = 1)]
        public Property ReachesManyControlsOfMin() => Holds(high.ManyControlsOfMin);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(high.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(high.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesLongPlay() => Holds(high.LongPlay);

        [Property(MaxTest = 1)]
        public Property ReachesLongImprovement() => Holds(high.LongImprovement);
    }
}
