using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Papers.CamilliTang;

/// <summary>The paper has no examples. These are on the unit torus, with H = w|p|².</summary>
internal static class Problems
{
    /// <summary>The nodes, and also the time steps, of <see cref="Congestion"/>.</summary>
    private const int CongestionNodes = 200;

    /// <summary>Example 1 of Laurière, Song and Tang. The crowd starts in the middle quarter of the circle.</summary>
    public static MeanFieldProblem Congestion { get; } =
        new()
        {
            Grid = UnitTorus(CongestionNodes, dimension: 1),
            Viscosity = 0.05,
            Weight = (_, m) => 0.5 / Math.Pow(1 + (4 * m), 1.5),
            Coupling = (_, m, _) => m,
            Horizon = new Horizon(Length: 1, CongestionNodes, x => x[0] is >= 0.375 and <= 0.625 ? 1 : 0)
            {
                TerminalCost = (x, _, _) => CostOfMissingBothTargets(x[0]),
            },
        };

    /// <summary>
    /// examples/ergodic-crowd.toml with σm² for m². The potential is not scaled, so that σ = 0 leaves a problem to
    /// solve.
    /// </summary>
    public static MeanFieldProblem Ergodic(int nodes, double sigma, int dimension = 1) =>
        new()
        {
            Grid = UnitTorus(nodes, dimension),
            Viscosity = 0.3,
            Weight = (_, _) => 0.5,
            Coupling = (x, m, _) => Potential(x) + (sigma * m * m),
        };

    /// <summary>The same game over the horizon T = 1.</summary>
    public static MeanFieldProblem Evolving(int nodes, int steps, double sigma, int dimension = 1)
    {
        var horizon = new Horizon(Length: 1, steps, x => 1 + (0.5 * double.CosPi(2 * x[0])))
        {
            TerminalCost = (x, _, _) => 0.2 * double.CosPi(2 * x[^1]),
        };
        return Ergodic(nodes, sigma, dimension) with { Horizon = horizon };
    }

    private static Grid UnitTorus(int nodes, int dimension)
    {
        string[] names = ["x", "y"];
        return new Grid(names[..dimension].Select(name => new Axis(name, 0, 1, nodes, Periodic: true)));
    }

    private static double Potential(ReadOnlySpan<double> x)
    {
        double alongFirstAxis = double.SinPi(2 * x[0]) + double.CosPi(4 * x[0]);
        double alongSecondAxis = x.Length > 1 ? double.SinPi(2 * x[1]) : 0;
        return alongFirstAxis + alongSecondAxis;
    }

    /// <summary>The cost of node 0 is taken at node 1, as their code has it.</summary>
    private static double CostOfMissingBothTargets(double x)
    {
        double at = Math.Max(x, 1.0 / CongestionNodes);
        return 10 * Math.Min(Math.Pow(at - 0.3, 2), Math.Pow(at - 0.7, 2));
    }
}
