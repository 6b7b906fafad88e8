using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Isaacs;

/// <summary>
/// Foresees that central differences will be refused. Far above the limit of <see cref="Peclet"/> no method converges,
/// so a solve would never come to the final controls, by which each engine judges the scheme.
/// </summary>
internal static class CentralLimit
{
    /// <summary>
    /// An iteration that has come this far may be beyond the limit: within it, <c>auto</c> has converged.
    /// </summary>
    public const int SuspectIteration = 16;

    /// <summary>
    /// Below this Péclet number the iteration converges, and its own controls decide. Above it, those of the upwind
    /// scheme do.
    /// </summary>
    private const double ClearlyBeyond = 2;

    /// <summary>A trial solve of this size takes milliseconds.</summary>
    private const int TrialNodes = 300;

    /// <summary>With fewer on an axis, the middle node has no inner neighbours.</summary>
    private const int LeastTrialNodes = 5;

    /// <summary>The trial has only to find the controls.</summary>
    private const double TrialTolerance = 1e-6;

    /// <summary>
    /// Refuses a problem that is clearly beyond the limit in a whole region, judging by a small grid.
    /// </summary>
    public static void Foresee(IIsaacsSolver solver, IsaacsProblem problem, CancellationToken cancellation)
    {
        if (HasListedControlsOnly(problem))
        {
            RefuseWhereNoControlFits(problem, cancellation);
        }

        int nodes = Math.Max(LeastTrialNodes, (int)Math.Pow(TrialNodes, 1.0 / problem.Grid.Dimension));
        var small = new Grid(problem.Grid.Axes.Select(axis => axis.WithNodes(Math.Min(axis.Nodes, nodes))));
        RefuseIfClearlyBeyond(solver, problem, small, cancellation);
    }

    /// <summary>
    /// Solves by upwind differences on the trial grid, and holds the controls found against the problem's own steps.
    /// </summary>
    public static void RefuseIfClearlyBeyond(
        IIsaacsSolver solver,
        IsaacsProblem problem,
        Grid trial,
        CancellationToken cancellation
    )
    {
        Func<int, NodeChoice>? choiceAt = SolveUpwind(solver, problem, trial, cancellation)?.ChoiceAt;
        if (choiceAt is null)
        {
            return;
        }

        double[] steps = [.. problem.Grid.Axes.Select(axis => axis.Step)];
        double[] numbers = new double[trial.Count];
        int[] inner = [.. Enumerable.Range(0, trial.Count).Where(node => !trial.IsBoundary(node))];
        foreach (int node in inner)
        {
            cancellation.ThrowIfCancellationRequested();
            NodeChoice choice = choiceAt(node);
            if (choice.Stop == NodeChoice.PlayGoesOn)
            {
                numbers[node] = Peclet.Numbers(problem, trial.Point(node), choice.Controls, steps).Max();
            }
        }

        // A smaller grid misplaces the edge of a region by a cell, so there the neighbours must agree.
        bool isOwnGrid = trial.Count == problem.Grid.Count;
        int[] beyond =
        [
            .. inner.Where(node => numbers[node] > ClearlyBeyond && (isOwnGrid || NeighboursAreBeyond(node))),
        ];
        if (beyond.Length > 0)
        {
            int worst = beyond.MaxBy(node => numbers[node]);
            throw CentralRefusal.At(problem, trial.Point(worst), choiceAt(worst).Controls);
        }

        bool NeighboursAreBeyond(int node) =>
            trial.ContinuousAxes.All(k =>
                IsBeyond(trial.Neighbour(node, k, -1)) && IsBeyond(trial.Neighbour(node, k, 1))
            );

        bool IsBeyond(int node) => numbers[node] > ClearlyBeyond;
    }

    private static bool HasListedControlsOnly(IsaacsProblem problem) =>
        problem
            is {
                MaxStop: null,
                MinStop: null,
                MaxResponse: null,
                MinResponse: null,
                MaxDriftRadius: 0,
                MinDriftCost: double.PositiveInfinity
            };

    /// <summary>
    /// Where nobody can stop, a node at which every pair of controls is beyond the limit decides without a solve.
    /// </summary>
    private static void RefuseWhereNoControlFits(IsaacsProblem problem, CancellationToken cancellation)
    {
        Grid grid = problem.Grid;
        double[] steps = [.. grid.Axes.Select(axis => axis.Step)];
        double[] noDrift = new double[grid.Dimension];
        IEnumerable<double[]> pairs =
            from a in Enumerable.Range(0, problem.MaxControls.Count)
            from b in Enumerable.Range(0, problem.MinControls.Count)
            select (double[])[.. problem.MaxControls[a], .. noDrift, .. problem.MinControls[b], .. noDrift];
        foreach (int node in MixedScales.Sample(grid.Count).Where(node => !grid.IsBoundary(node)))
        {
            double[] x = grid.Point(node);
            if (!pairs.Any(controls => Fits(x, controls)))
            {
                double[] nearestToFitting = pairs.MinBy(controls => Peclet.Numbers(problem, x, controls, steps).Max())!;
                throw CentralRefusal.At(problem, x, nearestToFitting);
            }
        }

        bool Fits(double[] x, double[] controls)
        {
            cancellation.ThrowIfCancellationRequested();
            return Peclet.Numbers(problem, x, controls, steps).Max() <= Peclet.Limit;
        }
    }

    /// <returns>
    /// Null if the trial shows nothing: it may have a node on a singularity that the problem's grid avoids.
    /// </returns>
    private static IsaacsSolution? SolveUpwind(
        IIsaacsSolver solver,
        IsaacsProblem problem,
        Grid trial,
        CancellationToken cancellation
    )
    {
        try
        {
            IsaacsProblem upwind = problem.AsStartOn(trial);
            var options = new IsaacsOptions { Tolerance = TrialTolerance, Threads = 1 };
            IsaacsSolution solution = solver.Solve(upwind, options, cancellation);
            return solution.Converged ? solution : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
