using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Optimized.Grids;
using StochasticGames.Optimized.Isaacs;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties;

public static partial class FastPathTests
{
    /// <summary>A cycle with a poor smoother is only slower, so the smoother is held to its formula.</summary>
    public sealed class Isaacs
    {
        /// <summary>The numbers are below 2, and each takes some twenty roundings in single precision.</summary>
        private const double SingleRounding = 1e-5;

        /// <summary>The last two are cut into chunks. Lines end before, at and after a vector's end.</summary>
        [Theory]
        [InlineData(3)]
        [InlineData(19)]
        [InlineData(4, 9)]
        [InlineData(7, 10)]
        [InlineData(5, 6, 18)]
        [InlineData(4, 3, 5, 11)]
        [InlineData(300, 259)]
        [InlineData(45, 40, 42)]
        public void TheSmootherIsRedBlackGaussSeidel(params int[] nodes)
        {
            Stencil stencil = RandomStencil(nodes);
            double[] expected = Array.ConvertAll(stencil.X, x => (double)x);
            RelaxPlainly(stencil, expected, colour: 0);
            RelaxPlainly(stencil, expected, colour: 1);

            stencil.Smooth();
            double largestError = expected.Zip(stencil.X, (plain, tuned) => Math.Abs(plain - tuned)).Max();
            Assert.InRange(largestError, 0, SingleRounding);
        }

        /// <summary>
        /// A poor transfer between the grids is only slower too. Each axis is given, reflecting or periodic, and the
        /// first has a drift. Where one axis is far stronger, it is coarsened alone. The last number is the
        /// share of the residual that a cycle leaves with AVX2.
        /// </summary>
        [Theory]
        [InlineData("gg", 65, 1, 0, 0.135)]
        [InlineData("gg", 50, 1, 0, 0.124)]
        [InlineData("gg", 65, 100, 0, 0.05)]
        [InlineData("gg", 65, 0.01, 0, 0.053)]
        [InlineData("gg", 65, 1, 1, 0.188)]
        [InlineData("gg", 65, 16, -1, 0.068)]
        [InlineData("rr", 65, 1, 0, 0.085)]
        [InlineData("rr", 50, 1, 1, 0.098)]
        [InlineData("pp", 65, 1, 0, 0.128)]
        [InlineData("gp", 50, 100, 0, 0.113)]
        [InlineData("rgp", 18, 1, 0, 0.24)]
        public void ACycleGainsAlmostADigit(string ends, int nodes, double lastDiffusion, double cross, double rate)
        {
            const int Cycles = 3;
            const double RoomForOtherProcessors = 1.25;
            var problem = new IsaacsProblem
            {
                Grid = new Grid(ends.Select((end, k) => new Axis($"x{k}", 0, 1, nodes).As(KindOf(end)))),
                Boundary = _ => 0,
                CorrelatedAxes = cross == 0 ? [] : [new AxisPair(0, 1)],
                Dynamics = (x, _, _, c) =>
                {
                    c.Diffusion.Fill(1);
                    c.Diffusion[^1] = lastDiffusion;
                    c.Cross.Fill(cross);
                    c.Drift[0] = 4 * (0.5 - x[0]);
                    c.DiscountRate = 3;
                    c.Reward = 1 + x[0] + Math.Sin(40 * x[0] * x[^1]);
                },
            };
            var workspace = new Workspace(new Approximation(problem, new Workers(threads: 1)));
            workspace.Current.Prepare();
            double norm = workspace.Linearization.Run();
            workspace.Current.Residual.Select(r => (float)(r / norm)).ToArray().CopyTo(workspace.Stencil.B, 0);
            workspace.Multigrid.Coarsen();
            for (int cycle = 0; cycle < Cycles; cycle++)
            {
                workspace.Multigrid.Cycle();
            }

            Assert.InRange(
                Math.Pow(workspace.Multigrid.ResidualNorm(), 1.0 / Cycles),
                0,
                RoomForOtherProcessors * rate
            );

            static AxisKind KindOf(char end) =>
                end switch
                {
                    'r' => AxisKind.Reflecting,
                    'p' => AxisKind.Periodic,
                    _ => AxisKind.Given,
                };
        }

        private static IEnumerable<int> InnerNodes(InnerLines lines) =>
            lines.Origins.SelectMany(origin => Enumerable.Range(origin + 1, lines.Length - 2));

        /// <summary>One inner node in ten stays a wall.</summary>
        private static Stencil RandomStencil(int[] nodes)
        {
            var random = new Random(nodes.Sum());
            var stencil = new Stencil(
                new InnerLines(Array.ConvertAll(nodes, count => new AxisShape(count, First: 1, End: count - 1))),
                pairs: [],
                new Workers(threads: 2)
            );
            foreach (int node in InnerNodes(stencil.Lines).Where(_ => random.Next(10) > 0))
            {
                stencil.X[node] = random.NextSingle();
                stencil.B[node] = random.NextSingle();
                stencil.Discount[node] = 1 + random.NextSingle();
                for (int k = 0; k < nodes.Length; k++)
                {
                    stencil.Down[k][node] = random.NextSingle();
                    stencil.Up[k][node] = random.NextSingle();
                }
            }

            return stencil;
        }

        private static void RelaxPlainly(Stencil stencil, double[] x, int colour)
        {
            InnerLines lines = stencil.Lines;
            foreach (int node in InnerNodes(lines))
            {
                int indexSum = Enumerable.Range(0, lines.Nodes.Length).Sum(k => lines.Index(node, k));
                if (indexSum % 2 != colour || Stencil.IsWall(stencil.Discount[node]))
                {
                    continue;
                }

                double sum = stencil.B[node];
                double diagonal = stencil.Discount[node];
                for (int k = 0; k < lines.Nodes.Length; k++)
                {
                    sum += stencil.Down[k][node] * x[node - lines.Strides[k]];
                    sum += stencil.Up[k][node] * x[node + lines.Strides[k]];
                    diagonal += stencil.Down[k][node] + stencil.Up[k][node];
                }

                x[node] = sum / diagonal;
            }
        }
    }
}
