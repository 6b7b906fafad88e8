using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Benchmarks.Models;

/// <summary>One linear equation on the unit square, with each kind of end and with correlated noise.</summary>
internal static class Diffusions
{
    public static IsaacsProblem Plain(int nodes) => Square(new Axis("x", 0, 1, nodes), correlation: 0);

    public static IsaacsProblem Reflecting(int nodes) =>
        Square(new Axis("x", 0, 1, nodes) { LowerEnd = AxisEnd.Reflect, UpperEnd = AxisEnd.Reflect }, correlation: 0);

    public static IsaacsProblem Periodic(int nodes) =>
        Square(new Axis("x", 0, 1, nodes, Periodic: true), correlation: 0);

    public static IsaacsProblem Correlated(int nodes, double correlation) =>
        Square(new Axis("x", 0, 1, nodes), correlation);

    private static IsaacsProblem Square(Axis side, double correlation) =>
        new()
        {
            Grid = new Grid(side, side with { Name = "y" }),
            Boundary = _ => 0,
            CorrelatedAxes = correlation == 0 ? [] : [new AxisPair(0, 1)],
            Dynamics = (x, _, _, c) =>
            {
                c.Diffusion.Fill(1);
                c.Cross.Fill(2 * correlation);
                c.Drift[0] = 0.5;
                c.DiscountRate = 1;
                c.Reward = (double.CosPi(2 * x[0]) * (1 + x[1])) + (x[0] * x[1]);
            },
        };
}
