using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

/// <summary>Each dimension of a sparse linear system, in turn. One case climbs a whole ladder of sizes.</summary>
public abstract class MultigridReachProperties(Engine engine) : LawProperties
{
    private readonly LinearReach laws = new(engine.LinearSystems);

    [Property(MaxTest = 1)]
    public Property ReachesEveryCountOfRows() => Holds(laws.Rows);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfARow() => Holds(laws.RowLength);

    [Property(MaxTest = 1)]
    public Property ReachesEverySizeOfADenseMatrix() => Holds(laws.DenseRows);

    [Property(MaxTest = 1)]
    public Property ReachesEveryLengthOfAChain() => Holds(laws.ChainLength);
}

public static partial class ReferenceLaws
{
    public sealed class MultigridSizes() : MultigridReachProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class MultigridSizes() : MultigridReachProperties(OptimizedEngine.Instance)
    {
        private readonly LinearReach high = new(OptimizedEngine.Instance.LinearSystems);

        [Property(MaxTest = 1)]
        public Property ReachesManyRows() => Holds(high.ManyRows);

        [Property(MaxTest = 1)]
        public Property ReachesLongRows() => Holds(high.LongRows);

        [Property(MaxTest = 1)]
        public Property ReachesManyDenseRows() => Holds(high.ManyDenseRows);

        [Property(MaxTest = 1)]
        public Property ReachesLongChains() => Holds(high.LongChains);
    }
}
