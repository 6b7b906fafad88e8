using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Verification.HardCases;

/// <summary>The textbook problems that the hard cases of optimal control vary.</summary>
internal static class ControlProblems
{
    /// <summary>A cube that is centred on the origin.</summary>
    public static Grid Box(int dimension, double halfWidth, int nodes) =>
        new(Enumerable.Range(0, dimension).Select(k => new Axis($"x{k}", -halfWidth, halfWidth, nodes)));

    public static bool Origin(ReadOnlySpan<double> x) => !x.ContainsAnyExcept(0.0);

    /// <summary>Unit speed in the plane, in any of 32 directions.</summary>
    public static MinimumTimeProblem Walker(double halfWidth, int nodes, Region target) =>
        new()
        {
            Grid = Box(dimension: 2, halfWidth, nodes),
            Controls = ControlSet.Along(new Axis("heading", -Math.PI, Math.PI, 32, Periodic: true)),
            Dynamics = (_, heading, rate) => (rate[1], rate[0]) = Math.SinCos(heading[0]),
            Target = target,
        };

    /// <summary>x″ = a with |a| ≤ 1, to a small square around the origin.</summary>
    public static MinimumTimeProblem DoubleIntegrator(int nodes) =>
        new()
        {
            Grid = Box(dimension: 2, halfWidth: 2, nodes),
            Controls = ControlSet.Of("a", -1, 0, 1),
            Dynamics = (x, a, rate) =>
            {
                rate[0] = x[1];
                rate[1] = a[0];
            },
            Target = x => Math.Max(Math.Abs(x[0]), Math.Abs(x[1])) <= 0.1001,
        };

    /// <summary>x′ = a at the cost x² + a², in [−1, 1].</summary>
    public static InfiniteHorizonProblem Regulator(int nodes) =>
        new()
        {
            Grid = Box(dimension: 1, halfWidth: 1, nodes),
            Controls = ControlSet.Along(new Axis("a", -1, 1, 41)),
            Dynamics = (_, a, rate) => rate[0] = a[0],
            Cost = (x, a) => (x[0] * x[0]) + (a[0] * a[0]),
            DiscountRate = 1,
        };
}
