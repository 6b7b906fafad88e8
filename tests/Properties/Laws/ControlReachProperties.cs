using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

public static partial class OptimizedLaws
{
    /// <summary>Each dimension of a control problem, in turn. One case climbs a whole ladder of sizes.</summary>
    public sealed class ControlSizes : LawProperties
    {
        private readonly ControlReach laws = new(OptimizedEngine.Instance.Control);

        [Property(MaxTest = 1)]
        public Property ReachesEveryCountOfControls() => Holds(laws.Controls);

        [Property(MaxTest = 1)]
        public Property ReachesUpToFiveAxes() => Holds(laws.Axes);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfAnAxis() => Holds(laws.NodesOfAnAxis);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfAStep() => Holds(laws.StepLength);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfPlay() => Holds(laws.Play);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfPolicyImprovement() => Holds(laws.Improvement);

        [Property(MaxTest = 1)]
        public Property ReachesManyControls() => Holds(laws.ManyControls);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(laws.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(laws.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesLongSteps() => Holds(laws.LongSteps);

        [Property(MaxTest = 1)]
        public Property ReachesLongPlay() => Holds(laws.LongPlay);

        [Property(MaxTest = 1)]
        public Property ReachesLongImprovement() => Holds(laws.LongImprovement);
    }
}
