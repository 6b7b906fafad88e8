using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// A start for Newton's method: the solution on a grid of half the nodes per axis, interpolated. That one
/// starts in the same way, so the long search for an equilibrium usually runs on the smallest grid alone.
/// </summary>
internal static class CoarseStart
{
    /// <summary>Whether the grid has an axis to halve.</summary>
    public static bool Exists(Scheme fine) => fine.Problem.Grid.Axes.Any(axis => Halved(axis) != axis);

    /// <returns>Null if the grid is small already, or the coarse game cannot be set up or solved.</returns>
    public static State? For(Scheme fine, Func<Scheme, State?> solveRoughly)
    {
        Grid grid = fine.Problem.Grid;
        var coarseGrid = new Grid(grid.Axes.Select(Halved));
        if (!Exists(fine) || CoarseScheme(fine, coarseGrid) is not { } coarse)
        {
            return null;
        }

        State? solution = solveRoughly(coarse);
        return solution is null ? null : Interpolate(solution, coarseGrid, fine);
    }

    private static Axis Halved(Axis axis)
    {
        if (axis.Nodes < Thresholds.LeastNodesToCoarsen)
        {
            return axis;
        }

        return axis with
        {
            Nodes = (axis.Nodes + 1) / 2,
        };
    }

    /// <returns>Null if one of the game's functions is unusable at a coarse node.</returns>
    private static Scheme? CoarseScheme(Scheme fine, Grid grid)
    {
        MeanFieldProblem problem = fine.Problem with { Grid = grid };
        double[] initialDensity = [];
        if (problem.Horizon is { } horizon)
        {
            // The coarse nodes could all miss the initial mass. So it is moved to them, and only a stand-in is sampled.
            initialDensity = MovedInitialDensity(fine, grid);
            problem = problem with { Horizon = horizon with { InitialDensity = _ => 1 } };
        }

        try
        {
            return new Scheme(problem, fine.Workers) { InitialDensity = initialDensity };
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>Shares the mass of each fine node among the coarse nodes around it.</summary>
    private static double[] MovedInitialDensity(Scheme fine, Grid coarse)
    {
        double[] density = new double[coarse.Count];
        for (int node = 0; node < fine.Torus.Count; node++)
        {
            fine.Workers.Cancellation.ThrowIfCancellationRequested();
            foreach ((int corner, double weight) in coarse.Corners(fine.Point(node)))
            {
                density[corner] += weight * fine.InitialDensity[node] * coarse.Count / fine.Torus.Count;
            }
        }

        return density;
    }

    private static State Interpolate(State solution, Grid coarse, Scheme fine)
    {
        // In the public order, u and m at each time are one grid function after the other.
        Grid grid = fine.Problem.Grid;
        int functions = 2 * fine.TimeSteps;
        double[] coarseUnknowns = solution.ToPublicOrder();
        double[] unknowns = new double[(functions * grid.Count) + 1];
        double[] interpolated = new double[grid.Count];
        for (int k = 0; k < functions; k++)
        {
            double[] function = coarseUnknowns.AsSpan(k * coarse.Count, coarse.Count).ToArray();
            Prolongation.ToAllNodes(coarse, function, grid, interpolated, fine.Workers);
            interpolated.CopyTo(unknowns, k * grid.Count);
        }

        var start = State.FromPublicOrder(unknowns, fine.TimeSteps, grid.Count);
        start.Lambda = solution.Lambda;
        start.GiveMassOne(fine.Data.CellVolume);
        if (fine.IsErgodic)
        {
            start.CentreValues();
        }

        return start;
    }
}
