using StochasticGames.Benchmarks.Models;
using StochasticGames.Classics;
using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.Optimized;
using StochasticGames.Optimized.Finite;
using StochasticGames.Optimized.Multigrid;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;
using Equations = StochasticGames.Papers.AkianDetournay.Problems;
using Games = StochasticGames.Papers.CamilliTang.Problems;
using Systems = StochasticGames.Papers.AllaFalconeKalise.Problems;

namespace StochasticGames.Properties;

/// <summary>
/// A safeguard hides a broken fast path: the answer is still right, only late. So the iterations of <c>auto</c> are
/// held to a little above what they take.
/// </summary>
public static class EffortTests
{
    /// <summary>Other vector widths round differently, and may take this many times the iterations.</summary>
    private const double RoomForOtherProcessors = 1.25;

    private static readonly Engine Engine = OptimizedEngine.Instance;

    /// <param name="iterations">Those that the solve takes with AVX2.</param>
    /// <param name="solution">The solve.</param>
    private static void ExpectAbout(int iterations, Solution solution)
    {
        Assert.True(solution.Converged, solution.Reason);
        Assert.InRange(solution.Iterations, 1, RoomForOtherProcessors * iterations);
    }

    public sealed class Finite
    {
        [Fact]
        public void RandomMdpTakesFewIterations() =>
            ExpectAbout(5, Engine.Games.Solve(FiniteModels.Random(3000, 10, 1, 10, 0.99)));

        [Fact]
        public void RandomGameTakesFewIterations() =>
            ExpectAbout(4, Engine.Games.Solve(FiniteModels.Random(1000, 5, 5, 5, 0.99)));

        [Fact]
        public void SlowGridTakesFewIterations() => ExpectAbout(6, Engine.Games.Solve(FiniteModels.Grid(64, 0.9999)));

        [Fact]
        public void PursuitTakesFewIterations() => ExpectAbout(4, Engine.Games.Solve(FiniteModels.Pursuit(24, 0.999)));

        [Fact]
        public void PigTakesFewIterations() => ExpectAbout(1, Engine.Games.Solve(new Examples.PigGame(20).Build()));

        [Fact]
        public void DriftingWalkTakesFewIterations() => ExpectAbout(4, Engine.Games.Solve(LongPlays.DriftingWalk(200)));

        [Fact]
        public void LakeTakesFewIterations() => ExpectAbout(13, Engine.Games.Solve(LongPlays.Lake(30, 0.12, seed: 3)));

        [Fact]
        public void SoccerNearADiscountOfOneTakesFewIterations() =>
            ExpectAbout(50, Engine.Games.Solve(new Soccer { Question = Question.Discounted(0.9999) }.Build()));

        [Fact]
        public void SoccerWithoutADiscountTakesFewIterations() =>
            ExpectAbout(4, Engine.Games.Solve(new Soccer { Question = Question.Total }.Build()));

        [Fact]
        public void NewsCrossesAChainAtOnce() => ExpectAbout(6, Engine.Games.Solve(Chain(slip: 0)));

        [Fact]
        public void NewsCrossesASlipperyChainAtOnce() => ExpectAbout(10, Engine.Games.Solve(Chain(slip: 0.5)));

        /// <summary>Going back pays a little at once, and going on pays 1 a step in the last state.</summary>
        private static MarkovGame Chain(double slip)
        {
            const int Length = 3000;
            var builder = new IndexedGameBuilder(Length, new GameRules { Discount = 0.9999 });
            for (int state = 0; state < Length; state++)
            {
                builder.State().Action().Outcome(0.001).To(0);
                builder.Action().Outcome(state == Length - 1 ? 1 : 0);
                builder.To(Math.Min(state + 1, Length - 1), 1 - slip).To(state, slip);
            }

            return builder.Build();
        }
    }

    public sealed class Multigrid
    {
        /// <summary>The residual that GCR must reach on the drifting chain; a stall leaves it far above this.</summary>
        private const double ChainResidual = 1e-3;

        [Fact]
        public void ClassicalMultigridTakesFewIterations() =>
            ExpectAbout(7, Linear(side: 100, peclet: 0, LinearMethod.Classical));

        [Fact]
        public void AggregationTakesFewIterations() =>
            ExpectAbout(2, Linear(side: 190, peclet: 1, LinearMethod.Aggregation));

        /// <summary>At this size the smoother is cut into blocks.</summary>
        [Fact]
        public void BlocksGiveTheSameBitsOnAnyThreads()
        {
            LinearSolution alone = Linear(side: 190, peclet: 1, LinearMethod.Aggregation, threads: 1);
            LinearSolution shared = Linear(side: 190, peclet: 1, LinearMethod.Aggregation, threads: 3);
            Assert.Equal(alone.Values.ToArray(), shared.Values);
        }

        /// <summary>
        /// Without its anchor GCR stalls on the first greedy policy, and the solve would fall back on hundreds of steps
        /// of an incomplete factorization.
        /// </summary>
        [Fact]
        public void MultigridSolvesAChainThatDriftsIntoOneState()
        {
            MarkovGame game = FiniteModels.Grid(512, 0.9999);
            int n = game.StateCount;
            var workers = new Workers(threads: null);

            // The chain of the greedy policy at the first iterate.
            double[] v = Engine.Games.Iterates(game, new GameOptions { MaxIterations = 1 })[1];
            double[] uv = new double[n];
            var sweeps = new Sweeps(game, workers, default);
            sweeps.Improve(v, uv);
            var chain = new PolicyChain(n, workers);
            chain.Load(game, sweeps.Profile);

            var system = new ChainSystem(n, workers);
            system.Load(chain);
            var multigrid = new AggregationMultigrid(workers);
            multigrid.Load(system.Matrix);
            double[] residual = Array.ConvertAll(system.Order, state => uv[state] - v[state]);
            double[] correction = new double[n];
            var gcr = new Gcr(n, workers, default);
            Assert.True(gcr.Solve(system.Matrix, multigrid, residual, correction, ChainResidual));
        }

        private static LinearSolution Linear(int side, double peclet, LinearMethod method, int? threads = null)
        {
            SparseMatrix matrix = GridSystems.FivePoint(side, peclet);
            double[] ones = [.. Enumerable.Repeat(1.0, matrix.Size)];
            return Engine.LinearSystems.Solve(matrix, ones, new LinearOptions { Method = method, Threads = threads });
        }
    }

    public sealed class Isaacs
    {
        [Fact]
        public void IsaacsEquationTakesFewIterations() => ExpectAbout(18, Engine.Isaacs.Solve(Equations.Smooth(257)));

        [Fact]
        public void StoppingGameTakesFewIterations() => ExpectAbout(35, Engine.Isaacs.Solve(Equations.Stopping(257)));

        [Fact]
        public void StrongDriftTakesFewIterations() => ExpectAbout(31, Engine.Isaacs.Solve(StrongDrift()));

        /// <summary>
        /// With an even count the coarse nodes are not among the fine ones, and round a circle with an odd one.
        /// </summary>
        [Theory]
        [InlineData(128, 19, 22)]
        [InlineData(129, 17, 25)]
        public void OtherEndsTakeFewIterations(int nodes, int reflecting, int periodic)
        {
            ExpectAbout(reflecting, Engine.Isaacs.Solve(Diffusions.Reflecting(nodes)));
            ExpectAbout(periodic, Engine.Isaacs.Solve(Diffusions.Periodic(nodes)));
        }

        [Theory]
        [InlineData(0.6, 25)]
        [InlineData(-0.6, 23)]
        public void CorrelatedNoiseTakesFewIterations(double correlation, int iterations) =>
            ExpectAbout(iterations, Engine.Isaacs.Solve(Diffusions.Correlated(129, correlation)));

        private static IsaacsProblem StrongDrift() =>
            Equations.Smooth(65) with
            {
                Dynamics = (x, _, _, coefficients) =>
                {
                    coefficients.Diffusion[0] = 0.01;
                    coefficients.Diffusion[1] = 0.01;
                    coefficients.Drift[0] = -3;
                    coefficients.Drift[1] = x[0] - 0.5;
                    coefficients.Reward = 1;
                },
            };
    }

    public sealed class Control
    {
        [Fact]
        public void EikonalTakesFewIterations() => ExpectAbout(1, Engine.Control.Solve(Systems.Test6(21)));

        [Fact]
        public void VanDerPolTakesFewIterations() => ExpectAbout(1, Engine.Control.Solve(Systems.VanDerPol(61)));
    }

    public sealed class MeanField
    {
        [Fact]
        public void ErgodicMeanFieldTakesFewIterations() =>
            ExpectAbout(4, Engine.MeanField.Solve(Games.Ergodic(32, 1, dimension: 2)));

        [Fact]
        public void StrongCouplingTakesFewIterations() =>
            ExpectAbout(4, Engine.MeanField.Solve(Games.Evolving(48, 24, 20)));
    }
}
