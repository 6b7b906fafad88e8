using StochasticGames.Optimized;
using StochasticGames.Optimized.Grids;
using StochasticGames.Optimized.Isaacs;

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

        private static IEnumerable<int> InnerNodes(InnerLines lines) =>
            lines.Origins.SelectMany(origin => Enumerable.Range(origin + 1, lines.Length - 2));

        /// <summary>One inner node in ten stays a wall.</summary>
        private static Stencil RandomStencil(int[] nodes)
        {
            var random = new Random(nodes.Sum());
            var stencil = new Stencil(
                new InnerLines(Array.ConvertAll(nodes, AxisShape.Enclosed)),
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
