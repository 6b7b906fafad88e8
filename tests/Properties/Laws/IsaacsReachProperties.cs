using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

public static partial class OptimizedLaws
{
    /// <summary>Each dimension of an Isaacs equation, in turn. One case climbs a whole ladder of sizes.</summary>
    public sealed class IsaacsSizes : LawProperties
    {
        private readonly IsaacsReach laws = new(OptimizedEngine.Instance.Isaacs);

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

        [Property(MaxTest = 1)]
        public Property ReachesManyControlsOfMax() => Holds(laws.ManyControlsOfMax);

        [Property(MaxTest = 1)]
        public Property ReachesManyControlsOfMin() => Holds(laws.ManyControlsOfMin);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(laws.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(laws.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesLongPlay() => Holds(laws.LongPlay);

        [Property(MaxTest = 1)]
        public Property ReachesLongImprovement() => Holds(laws.LongImprovement);
    }
}
