using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

public static partial class OptimizedLaws
{
    /// <summary>Each dimension of a sparse linear system, in turn. One case climbs a whole ladder of sizes.</summary>
    public sealed class MultigridSizes : LawProperties
    {
        private readonly LinearReach laws = new(OptimizedEngine.Instance.LinearSystems);

        [Property(MaxTest = 1)]
        public Property ReachesEveryCountOfRows() => Holds(laws.Rows);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfARow() => Holds(laws.RowLength);

        [Property(MaxTest = 1)]
        public Property ReachesEverySizeOfADenseMatrix() => Holds(laws.DenseRows);

        [Property(MaxTest = 1)]
        public Property ReachesEveryLengthOfAChain() => Holds(laws.ChainLength);

        [Property(MaxTest = 1)]
        public Property ReachesManyRows() => Holds(laws.ManyRows);

        [Property(MaxTest = 1)]
        public Property ReachesLongRows() => Holds(laws.LongRows);

        [Property(MaxTest = 1)]
        public Property ReachesManyDenseRows() => Holds(laws.ManyDenseRows);

        [Property(MaxTest = 1)]
        public Property ReachesLongChains() => Holds(laws.LongChains);
    }
}
