using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Properties.Laws;

public static partial class OptimizedLaws
{
    /// <summary>Games with a planted solution that are large in one dimension. Each case is one size.</summary>
    public sealed class FiniteReach : LawProperties
    {
        private readonly MatrixReachLaws matrices = new(OptimizedEngine.Instance.MatrixGames);

        private FiniteReachLaws Solves { get; } = new(OptimizedEngine.Instance.Games);

        private FiniteOperatorReachLaws Operators { get; } = new(OptimizedEngine.Instance.Operators);

        [Property(MaxTest = 9)]
        public Property AMatrixWithManyRowsIsSolved() => Holds(matrices.ManyRows);

        [Property(MaxTest = 9)]
        public Property AMatrixWithManyColumnsIsSolved() => Holds(matrices.ManyColumns);

        [Property(MaxTest = 6)]
        public Property AMatrixWithManyOfBothIsSolved() => Holds(matrices.ManyOfBoth);

        [Property(MaxTest = 10)]
        public Property TheOperatorsTakeManyStates() => Holds(Operators.In(FiniteDimension.States));

        [Property(MaxTest = 10)]
        public Property TheOperatorsTakeManyActionsOfMax() => Holds(Operators.In(FiniteDimension.MaxActions));

        [Property(MaxTest = 10)]
        public Property TheOperatorsTakeManyActionsOfMin() => Holds(Operators.In(FiniteDimension.MinActions));

        [Property(MaxTest = 6)]
        public Property TheOperatorsTakeManyActionsOfBoth() => Holds(Operators.In(FiniteDimension.BothActions));

        [Property(MaxTest = 10)]
        public Property TheOperatorsTakeManySuccessors() => Holds(Operators.In(FiniteDimension.Successors));

        [Property(MaxTest = 6)]
        public Property TheSolverTakesManyActionsOfBoth() => Holds(Solves.In(FiniteDimension.BothActions));

        [Property(MaxTest = 8)]
        public Property TheSolverTakesManyStepsOfPlay() => Holds(Solves.In(FiniteDimension.LengthOfPlay));

        [Property(MaxTest = 10)]
        public Property TheSolverTakesManyStates() => Holds(Solves.In(FiniteDimension.States));

        [Property(MaxTest = 10)]
        public Property TheSolverTakesManyActionsOfMax() => Holds(Solves.In(FiniteDimension.MaxActions));

        [Property(MaxTest = 10)]
        public Property TheSolverTakesManyActionsOfMin() => Holds(Solves.In(FiniteDimension.MinActions));

        [Property(MaxTest = 10)]
        public Property TheSolverTakesManySuccessors() => Holds(Solves.In(FiniteDimension.Successors));

        [Property(MaxTest = 8)]
        public Property TheSolverTakesManyRoundsOfMax() => Holds(Solves.In(FiniteDimension.MaxImprovements));

        [Property(MaxTest = 8)]
        public Property TheSolverTakesManyRoundsOfMin() => Holds(Solves.In(FiniteDimension.MinImprovements));
    }
}
