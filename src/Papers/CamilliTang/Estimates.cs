using StochasticGames.Charts;
using static StochasticGames.Papers.CamilliTang.Experiments;

namespace StochasticGames.Papers.CamilliTang;

/// <summary>
/// Theorems 3.1 and 4.3. Each estimate says that its left side is at most C times its right side. So their quotient is
/// measured, and must level off over the iterations and over the grids.
/// </summary>
internal static class Estimates
{
    /// <summary>
    /// A quotient has levelled off if it grows by no more than this factor. The steps fall by orders of magnitude, and
    /// a lost derivative would cost a factor 2 on each grid, so a wrong estimate fails by far.
    /// </summary>
    private const double MostGrowth = 1.25;

    /// <summary>The last quotient is compared with those that are at least so many steps earlier.</summary>
    private const int LateSteps = 2;

    public static IEnumerable<Finding> OfTheorem31(Engine engine)
    {
        int[] grids = [25, 50, 100];
        Run[] runs = Array.ConvertAll(grids, nodes => new Run(
            nodes,
            new Trace(engine, Problems.Evolving(nodes, steps: nodes / 2, SmallSigma))
        ));
        Estimate[] estimates = [new("(3.1)", DensityByPolicy), new("(3.2)", EnergyByPolicy), new("(3.3)", ValueByBoth)];
        return Measure(runs, estimates, figure: "theorem-3.1");
    }

    public static IEnumerable<Finding> OfTheorem43(Engine engine)
    {
        int[] grids = [50, 100, 200, 400];
        Run[] runs = Array.ConvertAll(grids, nodes => new Run(
            nodes,
            new Trace(engine, Problems.Ergodic(nodes, SmallSigma))
        ));
        Estimate[] estimates = [new("(4.5)", DensityByPolicy), new("(4.6)", ValueByBoth)];
        return Measure(runs, estimates, figure: "theorem-4.3");
    }

    /// <summary>(3.1) and (4.5).</summary>
    private static double DensityByPolicy(Trace trace, int n) => trace.DensityStep(n) / trace.PolicyStep(n);

    /// <summary>(3.2).</summary>
    private static double EnergyByPolicy(Trace trace, int n) =>
        Norms.Energy(trace.DensityChange(n)) / trace.PolicyStep(n);

    /// <summary>(3.3) and (4.6). Under a horizon the step in λ is 0.</summary>
    private static double ValueByBoth(Trace trace, int n)
    {
        double leftSide = trace.ValueStep(n) + trace.ConstantStep(n);
        double rightSide = Math.Pow(trace.ValueStep(n - 1), 2) + (SmallSigma * trace.DensityStep(n));
        return leftSide / rightSide;
    }

    private static IEnumerable<Finding> Measure(Run[] runs, Estimate[] estimates, string figure)
    {
        List<Chart> charts = [];
        foreach (Estimate estimate in estimates)
        {
            List<Curve> curves = [];
            double? largestOnGridBefore = null;
            foreach ((int nodes, Trace trace) in runs)
            {
                int[] steps = trace.ClearSteps;
                double[] quotients = Array.ConvertAll(steps, n => estimate.Quotient(trace, n));
                yield return Measurement.Claim(
                    $"{nodes} nodes",
                    $"largest C in {estimate.Number}",
                    quotients.Max(),
                    holds: HasLevelledOff(quotients, largestOnGridBefore),
                    "left side over right side grows by less than a quarter in the last two steps, "
                        + "and from the grid before"
                );
                curves.Add(
                    new Curve($"{nodes} nodes", [.. steps.Zip(quotients, (n, quotient) => ((double)n, quotient))])
                );
                largestOnGridBefore = quotients.Max();
            }

            charts.Add(new LineChart($"C in {estimate.Number}", "n", "", [.. curves]));
        }

        yield return new Drawing(figure, new Figure(charts));
    }

    private static bool HasLevelledOff(double[] quotients, double? largestOnGridBefore)
    {
        bool overIterations = quotients[^1] <= MostGrowth * quotients.SkipLast(LateSteps).Max();
        bool overGrids = largestOnGridBefore is null || quotients.Max() <= MostGrowth * largestOnGridBefore;
        return overIterations && overGrids;
    }

    /// <summary>An estimate's number in the paper, and its left side over its right side at iterate n.</summary>
    private sealed record Estimate(string Number, Func<Trace, int, double> Quotient);

    private sealed record Run(int Nodes, Trace Trace);
}
