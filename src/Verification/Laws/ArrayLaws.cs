using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>Problems whose functions are arrays.</summary>
internal sealed class ArrayLaws(IControlSolver solver)
{
    private const double Tolerance = 1e-10;

    public Law SampledFormula =>
        Law.ForAll(
            "an array that samples a multilinear formula gives that formula's solution",
            cases: 12,
            Inputs.OneOf(1, 2, 3),
            GameGenerator.Salts.ToArbitrary(),
            CheckSampledFormula
        );

    /// <summary>A product of positive linear functions, one for each axis, plus another such product.</summary>
    private static Field Multilinear(Grid box, Random random)
    {
        double[][] slopes = [Slopes(), Slopes()];
        return x => Product(slopes[0], x) + Product(slopes[1], x);

        double[] Slopes() => [.. box.Axes.Select(axis => (random.NextDouble() - 0.5) / (axis.To - axis.From))];

        double Product(double[] slope, ReadOnlySpan<double> x)
        {
            double product = 1;
            for (int k = 0; k < x.Length; k++)
            {
                product *= 1 + (slope[k] * (x[k] - box.Axes[k].From));
            }

            return product;
        }
    }

    private static GridArray Sampled(Field formula, Grid box, Random random)
    {
        int[] shape = [.. box.Axes.Select(_ => random.Next(2, 12))];
        List<double[]> points =
        [
            [],
        ];
        foreach ((Axis axis, int length) in box.Axes.Zip(shape))
        {
            double[] along =
            [
                .. Enumerable.Range(0, length).Select(i => double.Lerp(axis.From, axis.To, i / (length - 1.0))),
            ];
            points = [.. points.SelectMany(point => along.Select(x => (double[])[.. point, x]))];
        }

        return new GridArray(box, shape, [.. points.Select(point => formula(point))]);
    }

    private static Axis RandomAxis(int k, Random random)
    {
        double from = (4 * random.NextDouble()) - 2;
        return new Axis($"x{k}", from, from + 1 + random.NextDouble(), Nodes: random.Next(3, 7));
    }

    private void CheckSampledFormula(int dimension, int seed)
    {
        var random = new Random(seed);
        var box = new Grid(Enumerable.Range(0, dimension).Select(k => RandomAxis(k, random)));
        Field speed = Multilinear(box, random);
        Field cost = Multilinear(box, random);

        ControlSolution expected = Solve(box, speed, cost);
        ControlSolution actual = Solve(box, Sampled(speed, box, random).At, Sampled(cost, box, random).At);
        double allowed = 2 * Tolerance * expected.Values.Norm();
        Expect.Equal(expected.Values, actual.Values, allowed, "the value with arrays");
    }

    /// <summary>The control stays, or moves either way along the diagonal. To leave the box costs 1.</summary>
    private ControlSolution Solve(Grid box, Field speed, Field cost)
    {
        var problem = new InfiniteHorizonProblem
        {
            Grid = box,
            Controls = ControlSet.Of("a", -1, 0, 1),
            Dynamics = (x, a, rate) => rate.Fill(a[0] * speed(x)),
            Cost = (x, _) => cost(x),
            DiscountRate = 1,
            Boundary = _ => 1,
        };
        return solver.Solve(problem, new ControlOptions { Tolerance = Tolerance }).Converged(ControlMethod.Auto);
    }
}
