using StochasticGames.Finite;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The finite game that the upwind scheme defines for finite controls, built with none of the engines' code.
/// </summary>
internal static class IsaacsChain
{
    public static MarkovGame Game(IsaacsProblem problem)
    {
        var rules = new GameRules
        {
            Criterion = Criterion.Total,
            Moves = Moves.MaxFirst,
            Substochastic = true,
        };
        var builder = new GameBuilder(rules);
        for (int node = 0; node < problem.Grid.Count; node++)
        {
            double[] x = problem.Grid.Point(node);
            if (problem.Grid.IsBoundary(node))
            {
                builder.Add($"{node}", "leave", problem.Boundary(x));
                continue;
            }

            builder.Stop($"{node}", problem.MaxStop?.Invoke(x), problem.MinStop?.Invoke(x));
            for (int a = 0; a < problem.MaxControls.Count; a++)
            {
                for (int b = 0; b < problem.MinControls.Count; b++)
                {
                    AddStep(builder, problem, node, a, b);
                }
            }
        }

        return builder.Build();
    }

    /// <summary>The coefficients at a node, under the controls with these numbers.</summary>
    public static Coefficients At(IsaacsProblem problem, int node, int a = 0, int b = 0)
    {
        var coefficients = new Coefficients(new double[Coefficients.Count(problem.Grid.Dimension)]);
        problem.Dynamics(problem.Grid.Point(node), problem.MaxControls[a], problem.MinControls[b], coefficients);
        return coefficients;
    }

    /// <summary>The chain jumps to each neighbour, or is discounted away, in proportion to the rates.</summary>
    private static void AddStep(GameBuilder builder, IsaacsProblem problem, int node, int a, int b)
    {
        Grid grid = problem.Grid;
        Coefficients c = At(problem, node, a, b);
        List<(int Node, double Rate)> jumps = [];
        for (int k = 0; k < grid.Dimension; k++)
        {
            double h = grid.Axes[k].Step;
            double diffusion = c.Diffusion[k] / (h * h);
            jumps.Add((node - grid.Strides[k], diffusion + (Math.Max(-c.Drift[k], 0) / h)));
            jumps.Add((node + grid.Strides[k], diffusion + (Math.Max(c.Drift[k], 0) / h)));
        }

        double total = jumps.Sum(jump => jump.Rate) + c.DiscountRate;
        builder.Add(
            $"{node}",
            $"{a}",
            $"{b}",
            c.Reward / total,
            [.. jumps.Select(jump => ($"{jump.Node}", jump.Rate / total))]
        );
    }
}
