using StochasticGames.Isaacs;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Runs a method on one grid, after the coarser ones if it uses them. The <i>length of play</i> is the duration times
/// the grid's scale: a time, which is much the same on every grid.
/// </summary>
internal sealed class GridSolver
{
    /// <summary>A coarse solution only has to be a good start.</summary>
    private const double CoarseTolerance = 1e-6;

    /// <summary>The first Newton steps on the finer grid gain more than that anyway.</summary>
    private const double CoarseToleranceOfAuto = 1e-4;

    private readonly Workspace workspace;
    private readonly Approximation current;
    private readonly IsaacsOptions options;
    private readonly double tolerance;
    private readonly IsaacsProgress progress;

    /// <summary>From a coarser grid, with a margin, in place of a measurement on this one.</summary>
    private double? inheritedLengthOfPlay;

    /// <summary>From a coarser grid, without a margin.</summary>
    private double? roughLengthOfPlay;

    public GridSolver(Workspace workspace, IsaacsOptions options, double tolerance, IsaacsProgress progress)
    {
        this.workspace = workspace;
        current = workspace.Current;
        this.options = options;
        this.tolerance = tolerance;
        this.progress = progress;
        Rule = new StoppingRule(current, options, tolerance, DurationForRule);
    }

    public StoppingRule Rule { get; }

    /// <summary>What small values were held to, if the payoffs are of mixed scales.</summary>
    public OwnScale? OwnScale { get; private set; }

    /// <summary>Under a horizon, knows at which steps there are small values.</summary>
    public ScalesOverTime? Scales { get; init; }

    private Policy Policy => workspace.Policy;

    private Sweeps Sweeps => field ??= new Sweeps(current, inPlace: options.Method == IsaacsMethod.GaussSeidel);

    /// <summary>Whether this grid only gives a finer one its start.</summary>
    private bool IsCoarse { get; init; }

    public Stop Solve()
    {
        // The later slice is a better start than a coarser grid's solution.
        if (options.Method is IsaacsMethod.Multilevel or IsaacsMethod.Auto && current.TimeStep is null)
        {
            StartFromCoarser();
        }

        progress.Follow(current.Grid, current.V, Rule);
        RunMethod();
        if (progress.Outcome == Stop.Converged && options.Threshold is null)
        {
            RefineSmallValues();
        }

        return progress.Outcome;
    }

    /// <summary>
    /// The estimated error of the last iterate. A solve that has converged has just measured its duration.
    /// </summary>
    public double ErrorOf(double residual, Stop stop)
    {
        bool isMeasured = stop == Stop.Converged && options.Threshold is null;
        return isMeasured ? residual * Rule.Duration : Rule.EstimateError(residual);
    }

    private void RunMethod()
    {
        if (options.Method == IsaacsMethod.Auto)
        {
            Repeat(new NewtonMultigrid(workspace, Rule).Step);
        }
        else if (options.IsSweep)
        {
            Repeat(Sweeps.Step);
        }
        else
        {
            Repeat(new NestedPolicyIteration(current, Policy, Rule, options).Step);
        }
    }

    /// <param name="step">One iteration. It leaves F(v) − v in the approximation, and returns its norm.</param>
    private void Repeat(Func<double> step)
    {
        bool goesOn = progress.HasIterationsLeft;
        while (goesOn)
        {
            double norm = step();
            goesOn = !progress.ShouldStop(new GridResidual(current.Residual, norm));
        }
    }

    /// <summary>Goes on from a converged v until each value is accurate on its own scale too.</summary>
    private void RefineSmallValues()
    {
        double largest = Vectors.Norm(current.V, current.Workers);
        OwnScale = Scales is null
            ? OwnScale.Of(current.Problem, tolerance, current.V, largest, Rule.Duration * current.Scale)
            : Scales.OfStep(current.Problem, current.V, largest);
        if (OwnScale is null)
        {
            return;
        }

        var rule = new RefinementRule(current, OwnScale, Rule, options.MaxIterations);
        progress.Follow(current.Grid, current.V, rule);
        if (!progress.ShouldStopAtLastIterate())
        {
            Repeat(options.IsSweep ? Sweeps.Step : new Refinement(current, Policy, rule, options.Method).Step);
        }
    }

    private double DurationForRule()
    {
        if (IsCoarse && inheritedLengthOfPlay is null && roughLengthOfPlay is { } rough)
        {
            return Math.Max(1, rough / current.Scale);
        }

        return Duration();
    }

    private double Duration()
    {
        if (current.TimeStep?.DurationBound(current.Scale, tolerance) is { } bound)
        {
            return bound;
        }

        if (inheritedLengthOfPlay is { } inherited)
        {
            return Math.Max(1, inherited / current.Scale);
        }

        Policy.ImproveBoth();
        return Policy.Evaluation.Duration();
    }

    private void StartFromCoarser()
    {
        if (Coarser() is not { } coarser)
        {
            return;
        }

        bool isAuto = options.Method == IsaacsMethod.Auto;
        double coarseTolerance = Math.Max(options.Tolerance, isAuto ? CoarseToleranceOfAuto : CoarseTolerance);
        var coarse = new GridSolver(new Workspace(coarser), options, coarseTolerance, progress) { IsCoarse = true };
        bool hasConverged = coarse.Solve() == Stop.Converged;
        Prolongation.ToInnerNodes(coarser.Grid, coarser.V, current.Grid, current.V, current.Workers);
        if (!isAuto)
        {
            PolicyInterpolation.Apply(coarse.Policy, Policy);
            return;
        }

        workspace.IsAlgebraic = coarse.workspace.IsAlgebraic && coarser.Grid.Count > Thresholds.LargestUnrepresentative;
        if (hasConverged)
        {
            InheritLengthOfPlay(coarse);
        }
    }

    private void InheritLengthOfPlay(GridSolver coarse)
    {
        if (current.Grid.Count > Thresholds.LargestMeasuredRoughly && double.IsFinite(coarse.Rule.Duration))
        {
            roughLengthOfPlay = coarse.Rule.Duration * coarse.current.Scale;
        }

        // Where the geometric cycle fails, the grids differ too much for one to speak for another.
        if (current.Grid.Count > Thresholds.LargestMeasured && !workspace.IsAlgebraic)
        {
            inheritedLengthOfPlay = coarse.inheritedLengthOfPlay ?? (2 * coarse.Duration() * coarse.current.Scale);
        }
    }

    private Approximation? Coarser()
    {
        try
        {
            if (current.Grid.Coarser() is not { } grid)
            {
                return null;
            }

            var coarser = new Approximation(current.Problem.AsStartOn(grid), current.Workers);
            coarser.Prepare();
            return coarser;
        }
        catch (InvalidInputException)
        {
            // The coarse grid has a node on a singularity that the fine one avoids.
            return null;
        }
    }
}
