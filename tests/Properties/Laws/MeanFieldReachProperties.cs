using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

public static partial class OptimizedLaws
{
    /// <summary>Each dimension of a mean field game, in turn. One case climbs a whole ladder of sizes.</summary>
    public sealed class MeanFieldSizes : LawProperties
    {
        private readonly MeanFieldReach laws = new(OptimizedEngine.Instance.MeanField);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfAnAxis() => Holds(laws.NodesOfAnAxis);

        [Property(MaxTest = 1)]
        public Property ReachesEveryWidthOfAKernel() => Holds(laws.NodesOfAKernel);

        [Property(MaxTest = 1)]
        public Property ReachesEveryCountOfTimeSteps() => Holds(laws.TimeSteps);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(laws.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(laws.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesWideKernels() => Holds(laws.WideKernels);

        [Property(MaxTest = 1)]
        public Property ReachesManyTimeSteps() => Holds(laws.ManyTimeSteps);
    }
}
