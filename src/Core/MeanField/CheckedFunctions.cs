using StochasticGames.Grids;

namespace StochasticGames.MeanField;

/// <summary>
/// A game's own functions, with a refusal that names the key and the point where one gives an unusable number. Each
/// engine chooses where to call them.
/// </summary>
internal static class CheckedFunctions
{
    public static double CheckedKernel(this MeanFieldProblem problem, ReadOnlySpan<double> offset) =>
        problem.Grid.Finite(problem.Kernel!(offset), "kernel", offset);

    public static double CheckedCoupling(this MeanFieldProblem problem, ReadOnlySpan<double> x, double m, double km) =>
        problem.Grid.Finite(problem.Coupling(x, m, km), "coupling", x);

    public static double CheckedTerminalCost(
        this MeanFieldProblem problem,
        ReadOnlySpan<double> x,
        double m,
        double km
    ) => problem.Grid.Finite(problem.Horizon!.TerminalCost(x, m, km), "terminal_cost", x);

    public static double CheckedInitialDensity(this MeanFieldProblem problem, ReadOnlySpan<double> x)
    {
        Grid grid = problem.Grid;
        double density = grid.Finite(problem.Horizon!.InitialDensity(x), "initial_density", x);
        if (density < 0)
        {
            throw new InvalidInputException(
                $"'initial_density' must not be negative, but is {Wording.Number(density)} at {grid.Describe(x)}"
            );
        }

        return density;
    }

    public static void RequirePositiveWeight(this MeanFieldProblem problem, ReadOnlySpan<double> x, double m)
    {
        Grid grid = problem.Grid;
        double weight = grid.Finite(problem.Weight(x, m), "weight", x);
        if (weight <= 0)
        {
            throw new InvalidInputException(
                $"'weight' must be positive, but is {Wording.Number(weight)} at {grid.Describe(x)}"
            );
        }
    }

    public static void RequireInitialMass(double sumOverNodes)
    {
        if (sumOverNodes <= 0)
        {
            throw new InvalidInputException("'initial_density' has no mass: it is 0 at every node");
        }
    }
}
