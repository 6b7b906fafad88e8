using StochasticGames.Isaacs;
using StochasticGames.Linear;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Runs the chosen method on one grid, and then goes on for any small values that stand beside huge ones.
/// </summary>
/// <param name="options">The method and its limits.</param>
/// <param name="progress">Counts the iterates.</param>
/// <param name="scales">Under a horizon, knows at which steps there are small values.</param>
internal sealed class GridSolver(IsaacsOptions options, IsaacsProgress progress, ScalesOverTime? scales = null)
{
    public GridOutcome Solve(Approximation current, double tolerance)
    {
        var rule = new StoppingRule(current, options, tolerance);
        progress.Follow(current.Grid, current.V, rule);
        if (progress.HasIterationsLeft)
        {
            RunMethod(current, rule);
        }

        if (progress.Outcome != Stop.Converged || options.Threshold is not null)
        {
            return new GridOutcome(progress.Outcome, rule);
        }

        double lengthOfPlay = rule.Duration * current.Scheme.Scale;
        IsaacsProblem problem = current.Scheme.Problem;
        OwnScale? ownScale = scales is null
            ? OwnScale.Of(problem, tolerance, current.V, Norm(current.V), lengthOfPlay)
            : scales.OfStep(problem, current.V, Norm(current.V));
        if (ownScale is not null)
        {
            Refine(current, new RefinementRule(current, ownScale, rule, options.MaxIterations));
        }

        return new GridOutcome(progress.Outcome, rule, ownScale);
    }

    private void RunMethod(Approximation current, StoppingRule rule)
    {
        if (options.IsSweep)
        {
            RunSweeps(current);
            return;
        }

        bool usesMultigrid = options.Method is IsaacsMethod.AmgPi or IsaacsMethod.Multilevel;
        LinearOptions linearSolver = usesMultigrid ? NestedPolicyIteration.Amg : NestedPolicyIteration.Lu;
        var log = new PolicyStepLog(current.Grid, current.V, current.WhereMaxStops, options.StepObserver);
        NestedPolicyIteration.Run(current, linearSolver, rule, log, progress);
    }

    private void Refine(Approximation current, RefinementRule rule)
    {
        progress.Follow(current.Grid, current.V, rule);
        if (progress.ShouldStopAtLastIterate())
        {
            return;
        }

        if (options.IsSweep)
        {
            RunSweeps(current);
        }
        else
        {
            Refinement.Run(current, rule, progress);
        }
    }

    private void RunSweeps(Approximation current)
    {
        if (options.Method == IsaacsMethod.GaussSeidel)
        {
            GaussSeidel.Run(current, progress);
        }
        else
        {
            ValueIteration.Run(current, progress);
        }
    }
}
