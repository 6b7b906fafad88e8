using StochasticGames.MeanField;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;
using Games = StochasticGames.Papers.CamilliTang.Problems;
using Limits = StochasticGames.Optimized.MeanField.Thresholds;

namespace StochasticGames.Properties.Thresholds;

public static partial class ThresholdTests
{
    public sealed class MeanField
    {
        /// <summary>For values near 1: rounding times the condition number, which is below 10⁶ here.</summary>
        private const double SameIterate = 1e-9;

        /// <summary>Both engines are within the default tolerance, 10⁻⁸, of values and densities below 5.</summary>
        private const double SameEquilibrium = 1e-7;

        /// <summary>
        /// The time steps fill several batches and part of another. From the second iteration on, the policy differs
        /// between them, so a stale factorization shows.
        /// </summary>
        [Theory]
        [InlineData(1, 12, (2 * Limits.SmallFactorsPerBatch) + 3)]
        [InlineData(1, Limits.LeastNodesForSingleFactors, 7)]
        [InlineData(2, 32, 7)]
        public void FactorsInBatchesGiveReferencesIterates(int dimension, int nodes, int steps)
        {
            MeanFieldProblem problem = Games.Evolving(nodes, steps, sigma: 1, dimension);
            var options = new MeanFieldOptions
            {
                Method = MeanFieldMethod.PolicyIteration,
                MaxIterations = 3,
                Threads = 3,
            };
            MeanFieldSolution solution = Tuned.MeanField.Solve(problem, options);
            Assert.Equal(options.MaxIterations, solution.Iterations);
            ExpectSame(ReferenceEngine.Instance.MeanField.Solve(problem, options), solution, SameIterate);
        }

        /// <summary>
        /// The coupling is so strong that a Newton step needs more than the fewest directions. Later steps would repair
        /// an inexact one, so an early iterate is compared.
        /// </summary>
        [Fact]
        public void ShortKrylovRestartsGiveReferencesIterates()
        {
            MeanFieldProblem problem = Games.Evolving(nodes: 16, steps: 12, sigma: 50);
            var options = new MeanFieldOptions { Method = MeanFieldMethod.Newton, MaxIterations = 2 };
            MeanFieldSolution unrestarted = Tuned.MeanField.Solve(problem, options);

            using LowerableThreshold.Lowering memory = Limits.KrylovMemory.LowerTo(0);
            MeanFieldSolution restarted = Tuned.MeanField.Solve(problem, options);

            // Only a restart can change a bit.
            Assert.NotEqual(unrestarted.Values.ToArray(), restarted.Values);
            MeanFieldSolution expected = ReferenceEngine.Instance.MeanField.Solve(problem, options);
            ExpectSame(expected, restarted, SameIterate * expected.Values.Max());
        }

        /// <summary>It starts from a coarser grid, has several levels, and shares its passes among threads.</summary>
        [Theory]
        [InlineData(false)]
        [InlineData(true)]
        public void AutoOnALargerGridFindsReferencesEquilibrium(bool isErgodic)
        {
            const int Nodes = Limits.LeastNodesToCoarsen + 1;
            MeanFieldProblem problem = isErgodic
                ? Games.Ergodic(Nodes, sigma: 1, dimension: 2)
                : Games.Evolving(Nodes, steps: 6, sigma: 0.2, dimension: 2);
            var options = new MeanFieldOptions { Threads = 3 };
            MeanFieldOptions plain = options with { Method = MeanFieldMethod.PolicyIteration };
            ExpectSame(
                Solve(ReferenceEngine.Instance, problem, plain),
                Solve(Tuned, problem, options),
                SameEquilibrium
            );
        }

        /// <summary>The density all but vanishes away from one well, which leaves no doubt where the mass is.</summary>
        [Fact]
        public void ASingleDeepWellIsDetermined()
        {
            MeanFieldProblem problem = Games.Ergodic(nodes: 40, sigma: 0) with
            {
                Viscosity = 0.02,
                Coupling = (x, _, _) => double.CosPi(2 * x[0]),
            };
            var options = new MeanFieldOptions();
            MeanFieldSolution solution = Solve(Tuned, problem, options);
            Assert.InRange(solution.Density.Min() / solution.Density.Max(), -1e-6, 1e-6);
            ExpectSame(Solve(ReferenceEngine.Instance, problem, options), solution, SameEquilibrium);
        }

        /// <summary>Two equal wells exchange so little mass that the last bit of the cost decides its split.</summary>
        [Fact]
        public void TwoWellsThatAreCutOffAreNotConverged()
        {
            MeanFieldProblem problem = Games.Ergodic(nodes: 80, sigma: 0) with
            {
                Viscosity = 0.005,
                Coupling = (x, _, _) => double.CosPi(4 * x[0]),
            };
            Assert.False(Tuned.MeanField.Solve(problem).Converged);
        }

        private static MeanFieldSolution Solve(Engine engine, MeanFieldProblem problem, MeanFieldOptions options) =>
            engine.MeanField.Solve(problem, options).Converged(options.Method);

        private static void ExpectSame(MeanFieldSolution expected, MeanFieldSolution actual, double allowed)
        {
            Expect.Equal(expected.Values, actual.Values, allowed, "u");
            Expect.Equal(expected.Density, actual.Density, allowed, "m");
        }
    }
}
