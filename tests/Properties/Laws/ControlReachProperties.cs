using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Each dimension of a control problem, in turn. One case climbs a whole ladder of sizes.</summary>
public abstract class ControlReachProperties(Engine engine) : LawProperties
{
    private readonly ControlReach laws = new(engine.Control);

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
}

public static partial class ReferenceLaws
{
    public sealed class ControlSizes() : ControlReachProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class ControlSizes() : ControlReachProperties(OptimizedEngine.Instance)
    {
        private readonly ControlReach high = new(OptimizedEngine.Instance.Control);

        [Property(MaxTest = 1)]
        public Property ReachesManyControls() => Holds(high.ManyControls);

        [Property(MaxTest = 1)]
        public Property ReachesLongAxes() => Holds(high.LongAxes);

        [Property(MaxTest = 1)]
        public Property ReachesManyNodes() => Holds(high.ManyNodes);

        [Property(MaxTest = 1)]
        public Property ReachesLongSteps() => Holds(high.LongSteps);

        [Property(MaxTest = 1)]
        public Property ReachesLongPlay() => Holds(high.LongPlay);

        [Property(MaxTest = 1)]
        public Property ReachesLongImprovement() => Holds(high.LongImprovement);
    }
}
