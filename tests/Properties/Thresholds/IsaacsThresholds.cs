using StochasticGames.Benchmarks.Models;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;
using Limits = StochasticGames.Optimized.Isaacs.Thresholds;

namespace StochasticGames.Properties.Thresholds;

public static partial class ThresholdTests
{
    public sealed class Isaacs
    {
        /// <summary>
        /// The grids inherit their length of play and skip the checks of their cycles. The first also has more
        /// work than a sweep shares out, and in the last the drift defeats the geometric cycle.
        /// </summary>
        [Theory]
        [InlineData(2, 289, 1)]
        [InlineData(3, 33, 1)]
        [InlineData(2, 145, 0.001)]
        public void ALargeGridHasThePlantedSolution(int dimension, int nodes, double diffusion)
        {
            IsaacsProblem problem = Planted(dimension, nodes, diffusion);
            Assert.True(problem.Grid.Count > Math.Max(Limits.LargestMeasured, Limits.LargestAlwaysChecked));
            ExpectPlantedSolution(problem);
        }

        /// <summary>In both, a node reads others of its own colour across the chunks of a sweep.</summary>
        [Fact]
        public void DiagonalsAndOddCirclesGiveTheSameBitsOnAnyThreads()
        {
            foreach (IsaacsProblem problem in new[] { Diffusions.Correlated(289, 0.6), Diffusions.Periodic(289) })
            {
                IsaacsSolution alone = Tuned.Isaacs.Solve(problem, new IsaacsOptions { Threads = 1 });
                IsaacsSolution shared = Tuned.Isaacs.Solve(problem, new IsaacsOptions { Threads = 3 });
                Assert.True(alone.Converged, alone.Reason);
                Assert.Equal(alone.Values.ToArray(), shared.Values);
            }
        }

        [Fact]
        public void NestedPolicyIterationTakesOverFromIdleNewtonSteps()
        {
            using LowerableThreshold.Lowering patience = Limits.MostIdleNewtonSteps.LowerTo(-1);
            ExpectPlantedSolution(Planted(dimension: 2, nodes: 17, diffusion: 0.1));
            Assert.True(patience.WasExceeded);
        }

        /// <summary>With 12 nodes the coarse grid's nodes are not among the fine one's.</summary>
        [Fact]
        public void ACoarseGridThatMeetsASingularityIsLeftOut()
        {
            IsaacsProblem problem = Planted(dimension: 2, nodes: 12, diffusion: 0.1);
            double cells = problem.Grid.Axes[0].Nodes - 1;
            bool wasMet = false;
            ExpectPlantedSolution(problem with { Boundary = OnlyAtFineNodes });
            Assert.True(wasMet);

            double OnlyAtFineNodes(ReadOnlySpan<double> x)
            {
                bool isFineNode = Math.Abs((x[0] * cells) - Math.Round(x[0] * cells)) <= Expect.Rounding(cells);
                wasMet |= !isFineNode;
                return isFineNode ? SquaredNorm(x) : double.NaN;
            }
        }

        private static void ExpectPlantedSolution(IsaacsProblem problem)
        {
            var options = new IsaacsOptions { Threads = 3 };
            IsaacsSolution solution = Tuned.Isaacs.Solve(problem, options).Converged(options.Method);
            double[] planted = problem.Grid.Tabulate(SquaredNorm);
            Expect.Equal(planted, solution.Values, options.Tolerance * planted.Max(), "the value");
        }

        /// <summary>
        /// MAX drifts along the first axis and MIN along the second. The reward makes |x|² solve the upwind scheme
        /// exactly under any controls, and then fines a player who leaves a flow round the centre.
        /// </summary>
        private static IsaacsProblem Planted(int dimension, int nodes, double diffusion)
        {
            double h = 1.0 / (nodes - 1);
            return new IsaacsProblem
            {
                Grid = new Grid("xyz".Take(dimension).Select(name => new Axis($"{name}", 0, 1, nodes))),
                Boundary = SquaredNorm,
                MaxControls = new ControlSet(
                    ["a"],
                    [
                        [-1],
                        [1],
                    ]
                ),
                MinControls = new ControlSet(
                    ["b"],
                    [
                        [-1],
                        [1],
                    ]
                ),
                Dynamics = (x, a, b, coefficients) =>
                {
                    for (int k = 0; k < dimension; k++)
                    {
                        coefficients.Diffusion[k] = diffusion;
                    }

                    coefficients.Drift[0] = a[0];
                    coefficients.Drift[1] = b[0];
                    double generator = (2 * dimension * diffusion) + Upwind(x[0], a[0]) + Upwind(x[1], b[0]);
                    double fineOfMax = Math.Abs(a[0] - (x[1] < 0.5 ? 1 : -1));
                    double fineOfMin = Math.Abs(b[0] - (x[0] < 0.5 ? -1 : 1));
                    coefficients.Reward = fineOfMin - fineOfMax - generator;
                },
            };

            double Upwind(double x, double drift) => (2 * x * drift) + (h * Math.Abs(drift));
        }

        private static double SquaredNorm(ReadOnlySpan<double> x)
        {
            double sum = 0;
            foreach (double coordinate in x)
            {
                sum += coordinate * coordinate;
            }

            return sum;
        }
    }
}
