using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Optimized;
using StochasticGames.Optimized.MeanField;
using Limits = StochasticGames.Optimized.MeanField.Thresholds;

namespace StochasticGames.Properties.Thresholds;

public static partial class ThresholdTests
{
    /// <summary>The method for steep costs on its own, so that no other method can stand in for it.</summary>
    public sealed class MeanFieldSteep
    {
        /// <summary>Two tolerances.</summary>
        private const double SameEquilibrium = 2e-8;

        [Theory]
        [InlineData(false)]
        [InlineData(true)]
        public void MultigridFindsWhatTheFactorsDo(bool isErgodic)
        {
            MeanFieldProblem problem = Room(nodes: 12, isErgodic);
            State factored = Solve(problem);

            using LowerableThreshold.Lowering coarsest = Limits.MostWorkOfCoarsestFactors.LowerTo(100);
            using LowerableThreshold.Lowering finest = Limits.MostWorkOfFactors.LowerTo(0);
            State iterated = Solve(problem);
            Assert.InRange(iterated.DistanceTo(factored, leastScale: 0), double.Epsilon, SameEquilibrium);
        }

        /// <summary>It also starts from a coarser grid.</summary>
        [Fact]
        public void TheThreadCountChangesNoBit()
        {
            MeanFieldProblem problem = Room(Limits.LeastNodesToCoarsen, isErgodic: false);
            using LowerableThreshold.Lowering coarsest = Limits.MostWorkOfCoarsestFactors.LowerTo(5000);
            Assert.Equal(Solve(problem, threads: 1).All, Solve(problem, threads: 3).All);
        }

        /// <summary>The kernel has more strong modes than the Krylov method has directions.</summary>
        [Fact]
        public void AStrongKernelIsFactored() =>
            Solve(
                new MeanFieldProblem
                {
                    Grid = new Grid(new Axis("x", 0, 1, 23, Periodic: true)),
                    Viscosity = 0.002,
                    Kernel = z => 4 * Math.Exp(-z[0] * z[0] / 0.005),
                    Coupling = (x, _, km) => (300 * km) + (10 * double.SinPi(2 * x[0])),
                    Horizon = new Horizon(Length: 1, Steps: 12, x => x[0] < 0.3 ? 1 : 0),
                }
            );

        /// <summary>Four shallow wells need no balances of their own, and the two closed rooms keep theirs.</summary>
        [Fact]
        public void TheDeepestBasinsAreKept()
        {
            var problem = new MeanFieldProblem
            {
                Grid = new Grid(new Axis("x", 0, 1, 120, Periodic: true)),
                Viscosity = 0.03,
                Coupling = (x, m, _) =>
                    m + (8 * double.SinPi(12 * x[0])) + (x[0] is < 0.15 or (> 0.45 and < 0.62) ? 1e4 : 0),
            };
            State all = Solve(problem);
            using LowerableThreshold.Lowering basins = Limits.MostBasins.LowerTo(2);
            Assert.InRange(Solve(problem).DistanceTo(all, leastScale: 0), double.Epsilon, SameEquilibrium);
        }

        /// <summary>λ is the sum of those of the two games on one axis. The coupling falls with m.</summary>
        [Fact]
        public void ALogarithmicCouplingIsFollowedFromCoarserGrids()
        {
            var axis = new Axis("x", 0, 1, 50, Periodic: true);
            var problem = new MeanFieldProblem
            {
                Grid = new Grid(axis, axis with { Name = "y" }),
                Viscosity = 0.1,
                Coupling = (x, m, _) =>
                    -Math.Log(m) - double.SinPi(2 * x[1]) - double.SinPi(2 * x[0]) - double.CosPi(4 * x[0]),
            };
            Assert.Equal(-2.47647, Solve(problem).Lambda, 1e-5);
        }

        private static MeanFieldProblem Room(int nodes, bool isErgodic) =>
            new()
            {
                Grid = new Grid(new Axis("x", 0, 1, nodes, Periodic: true), new Axis("y", 0, 1, nodes, Periodic: true)),
                Viscosity = 0.05,
                Coupling = (x, m, _) => m + x[0] + (x[0] < 0.1 || x[1] < 0.1 ? 1000 : 0),
                Horizon = isErgodic ? null : new Horizon(Length: 1, Steps: 4, x => x[0] > 0.6 ? 1 : 0),
            };

        private static State Solve(MeanFieldProblem problem, int threads = 1)
        {
            var scheme = new Scheme(problem, new Workers(threads));
            var progress = new Progress(scheme, new MeanFieldOptions());
            Assert.Equal(Stop.Converged, progress.Follow(() => new LogContinuation(scheme).Solve(progress)));
            return progress.LastState;
        }
    }
}
