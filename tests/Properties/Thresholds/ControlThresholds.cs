using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Optimized;
using StochasticGames.Optimized.Control;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;
using Limits = StochasticGames.Optimized.Control.Thresholds;

namespace StochasticGames.Properties.Thresholds;

public static partial class ThresholdTests
{
    public sealed class Control
    {
        /// <summary>
        /// A sweep that skipped or misread nodes would be repaired by later iterations, so these are counted too.
        /// Without a boundary cost the state is confined, and the nodes at the edge are swept apart from the halves.
        /// </summary>
        [Theory]
        [InlineData(2, false)]
        [InlineData(2, true)]
        [InlineData(3, false)]
        [InlineData(3, true)]
        [InlineData(4, false)]
        [InlineData(2, true, true)]
        public void SweepsInHalvesFindReferencesValues(int dimension, bool isConfined, bool hasOpponent = false)
        {
            InfiniteHorizonProblem problem = Swirl(dimension, isConfined);
            problem = hasOpponent ? Opposed(problem) : problem;
            ControlSolution whole = Solve(Tuned, problem, threads: 1);

            using LowerableThreshold.Lowering size = Limits.MostNodesSweptWhole.LowerTo(0);
            ControlSolution halved = Solve(Tuned, problem, threads: 2);
            Assert.True(size.WasExceeded);

            ControlSolution expected = Solve(ReferenceEngine.Instance, problem, threads: 1);
            Expect.Equal(expected.Values, halved.Values, expected.ErrorBound + halved.ErrorBound, "the value");
            Assert.Equal(isConfined, halved.Values.Contains(double.PositiveInfinity));
            Assert.InRange(halved.Iterations, 1, whole.Iterations);
            Assert.Equal(Solve(Tuned, problem, threads: 1).Values.ToArray(), halved.Values);
        }

        /// <summary>Any order gives the right values in the end, so only the order itself can show a fault.</summary>
        [Theory]
        [InlineData(1)]
        [InlineData(5)]
        [InlineData(1_000_000)]
        public void ALongListIsSortedInParts(int distinctKeys)
        {
            var random = new Random(1);
            int[] nodes = [.. Enumerable.Range(0, 300)];
            double[] keyOf = Array.ConvertAll(nodes, _ => -1.0 / (1 + random.Next(distinctKeys)));

            using LowerableThreshold.Lowering length = Limits.MostNodesSortedAtOnce.LowerTo(8);
            Reachability.Sort([.. keyOf], nodes, CancellationToken.None);

            Assert.True(length.WasExceeded);
            Assert.Equal(keyOf.Order(), nodes.Select(node => keyOf[node]));
            Assert.Equal(Enumerable.Range(0, nodes.Length), nodes.Order());
        }

        /// <summary>The current carries part of the box out before it can reach the target.</summary>
        [Fact]
        public void EliminationFindsTheNodesThatSweepsFindReachable()
        {
            var problem = new MinimumTimeProblem
            {
                Grid = new Grid(new Axis("x", -1, 1, 21), new Axis("y", -1, 1, 19)),
                Controls = ControlSet.Of("a", -0.4, 0.3),
                Dynamics = (_, a, rate) =>
                {
                    rate[0] = 1;
                    rate[1] = a[0];
                },
                Target = x => Math.Abs(x[0] - 0.7) < 0.15 && Math.Abs(x[1]) < 0.15,
            };
            ControlSolution swept = Solve(Tuned, problem, threads: 1);

            using LowerableThreshold.Lowering sweeps = Limits.MostSweepsOfArrival.LowerTo(0);
            ControlSolution eliminated = Solve(Tuned, problem, threads: 1);

            Assert.True(sweeps.WasExceeded);
            Assert.Contains(double.PositiveInfinity, swept.Values);
            Assert.Equal(swept.Values.ToArray(), eliminated.Values);
        }

        private static InfiniteHorizonProblem Opposed(InfiniteHorizonProblem problem) =>
            problem with
            {
                Opponent = ControlSet.Of("b", -0.05, 0.05),
                Dynamics = (x, a, rate) =>
                {
                    problem.Dynamics(x, a, rate);
                    rate[0] += a[1];
                },
            };

        private static ControlSolution Solve(Engine engine, ControlProblem problem, int threads) =>
            engine.Control.Solve(problem, new ControlOptions { Threads = threads }).Converged(ControlMethod.Auto);

        /// <summary>
        /// The first axis is long enough to be halved, and paths cross its middle in both directions. Near two
        /// corners the flow leaves the box, so that a confined state needs held controls there.
        /// </summary>
        private static InfiniteHorizonProblem Swirl(int dimension, bool isConfined)
        {
            const int Planes = (2 * Limits.LeastReachesToHalve) + 3;
            Axis[] axes = [new("x", -1, 1, Planes), new("y", -1, 1, 6), new("z", -1, 1, 5), new("w", -1, 1, 4)];
            return new InfiniteHorizonProblem
            {
                Grid = new Grid(axes[..dimension]),
                Controls = ControlSet.Along(new Axis("a", -1, 1, 3)),
                Dynamics = (x, a, rate) =>
                {
                    rate[0] = (0.7 * a[0]) + (0.3 * x[^1]);
                    for (int k = 1; k < dimension; k++)
                    {
                        rate[k] = (1.2 * x[k - 1]) - x[k];
                    }
                },
                Cost = (x, _) => 2 + Math.Sin(4 * x[0]) + x[^1],
                DiscountRate = 2,
                Boundary = isConfined ? null : _ => 1,
                TimeStep = 0.05,
            };
        }
    }
}
