using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Each dimension of a mean field game, in turn. One case climbs a whole ladder of sizes.</summary>
public abstract class MeanFieldReachProperties(Engine engine) : LawProperties
{
    private readonly MeanFieldReach laws = new(engine.MeanField);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfAnAxis() => Holds(laws.NodesOfAnAxis);

    [Property(MaxTest = 1)]
    public Property ReachesEveryWidthOfAKernel() => Holds(laws.NodesOfAKernel);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfTimeSteps() => Holds(laws.TimeSteps);
}

public static partial class ReferenceLaws
{
    public sealed class MeanFieldSizes() : MeanFieldReachProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class MeanFieldSizes() : MeanFieldReachProperties(OptimizedEngine.Instance)
    {
        private readonly MeanFieldReach high = new(OptimizedEngine.Instance.MeanField);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(high.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(high.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesWideKernels() => Holds(high.WideKernels);

        [Property(MaxTest = 1)]
        public Property ReachesManyTimeSteps() => Holds(high.ManyTimeSteps);
    }
}
