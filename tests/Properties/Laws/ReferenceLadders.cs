using StochasticGames.Reference;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>A family's ladders on Reference, which climbs slowly and so does it in the deep tier.</summary>
public abstract class ReferenceLadders
{
    private protected static Engine Plain => ReferenceEngine.Instance;

    internal abstract IEnumerable<Law> Laws { get; }

    [DeepFact]
    public void ClimbsEveryLadder() => Assert.All(Laws, law => law.Check(new GateOptions()));
}

public static partial class ReferenceLaws
{
    public sealed class FiniteReach : ReferenceLadders
    {
        internal override IEnumerable<Law> Laws =>
            [
                .. new MatrixReachLaws(Plain.MatrixGames).All,
                .. new FiniteOperatorReachLaws(Plain.Operators).All,
                .. new FiniteReachLaws(Plain.Games).All,
            ];
    }

    public sealed class MultigridSizes : ReferenceLadders
    {
        internal override IEnumerable<Law> Laws => new LinearReach(Plain.LinearSystems).All;
    }

    public sealed class IsaacsSizes : ReferenceLadders
    {
        internal override IEnumerable<Law> Laws => new IsaacsReach(Plain.Isaacs).All;
    }

    public sealed class ControlSizes : ReferenceLadders
    {
        internal override IEnumerable<Law> Laws => new ControlReach(Plain.Control).All;
    }

    public sealed class MeanFieldSizes : ReferenceLadders
    {
        internal override IEnumerable<Law> Laws => new MeanFieldReach(Plain.MeanField).All;
    }
}
