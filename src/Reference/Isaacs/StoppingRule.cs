using StochasticGames.Isaacs;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// When the loops on one grid end. With r the loop's residual, there are two rules.
/// <list type="bullet">
/// <item>
/// The paper's (section 6.1), if the options give a threshold ε: ‖r‖_L2, read as the root mean square over the inner
/// nodes, is below ε. With <c>ThresholdOnMaximum</c> it is ‖r‖∞, which the rows of Table 8 follow.
/// </item>
/// <item>
/// Otherwise ‖r‖∞ × duration ≤ tolerance × ‖v‖∞. The left side would bound the error if the current policies were the
/// optimal ones, so it is an estimate. <see cref="PolicyEvaluation.Duration"/> defines the duration.
/// </item>
/// </list>
/// After each outer step, the base class in Core checks in this order: <see cref="HasConverged"/>, cancellation,
/// <see cref="ReasonToGiveUp"/> (divergence, or a residual that has stopped falling), and the iteration limit. Only the
/// first counts as convergence. <c>GridResidual.Norm</c> and <c>Norm</c> are ‖·‖∞, and <c>Length</c> is ‖·‖₂.
/// </summary>
internal sealed class StoppingRule(Approximation current, IsaacsOptions options, double tolerance)
    : StoppingRule<GridResidual>(options.MaxIterations, current.Scheme.Cancellation)
{
    /// <summary>
    /// A linear solve ends at this share of ε. The paper gives no such rule; with this one, the cycle counts are within
    /// one of Tables 2 to 6.
    /// </summary>
    private const double LinearShareOfThreshold = 1e-5;

    /// <summary>
    /// Without ε, it ends this far below the residual that the tolerance allows, so as not to show in it.
    /// </summary>
    private const double LinearShareOfTolerance = 1e-3;

    private readonly double? epsilon = options.Threshold?.Invoke(current.Grid.Step);
    private IsaacsInnerLoopWatch innerLoop = new();
    private double durationBeforeCheck;
    private int iterationsOnThisGrid;

    /// <summary>When to give up on this grid.</summary>
    public IsaacsStall Stall { get; } = new(current.Grid.Axes.Sum(axis => axis.Nodes), options.IsSweep);

    /// <summary>The last duration that was measured.</summary>
    public double Duration { get; private set; } = 1;

    /// <summary>
    /// The root mean square residual at which a linear solve ends. It is never below the rounding of v.
    /// </summary>
    public double LinearTarget
    {
        get
        {
            double rounding = Roundoff * Norm(current.V);
            if (epsilon is not null)
            {
                return Math.Max(LinearShareOfThreshold * epsilon.Value, rounding);
            }

            // The duration may not have been measured yet. That of a diffusion is of the order of nodes².
            double nodes = current.Grid.Axes.Max(axis => axis.Nodes);
            double allowedResidual = AllowedError / Math.Max(Duration, nodes * nodes);
            return Math.Max(LinearShareOfTolerance * allowedResidual, rounding);
        }
    }

    private double AllowedError => tolerance * Norm(current.V);

    public void BeginInnerLoop() => innerLoop = new IsaacsInnerLoopWatch();

    /// <summary>Whether r = F^ᾱ(v) − v is small enough, or the last step lowered Σv by no more than rounding.</summary>
    public bool EndsInnerLoop(GridResidual r) =>
        HasInnerLoopConverged(r) || innerLoop.HasStalled(current.V.Sum(), Length(current.V));

    /// <summary>‖r‖∞ times the duration, measured anew under the current policies.</summary>
    public double EstimateError(GridResidual r)
    {
        if (r.Norm == 0)
        {
            return 0;
        }

        Duration = MeasureDuration();
        return r.Norm * Duration;
    }

    protected override bool HasConverged(GridResidual measure)
    {
        durationBeforeCheck = Duration;
        if (IsaacsStall.HasDiverged(measure.Norm) || !IsSmall(measure))
        {
            return false;
        }

        // The duration costs a linear solve, so it is measured only now that the last one would allow stopping.
        return epsilon is not null || EstimateError(measure) <= AllowedError;
    }

    /// <exception cref="InvalidInputException">
    /// The iteration drags because central differences are not monotone.
    /// </exception>
    protected override Stop? ReasonToGiveUp(int n, GridResidual measure)
    {
        iterationsOnThisGrid++;
        Stop? reason = Stall.Check(n, measure.Norm, durationBeforeCheck, Norm(current.V));
        if (reason is null && iterationsOnThisGrid == CentralLimit.SuspectIteration)
        {
            RefuseIfFarFromMonotone();
        }

        return reason;
    }

    private double MeasureDuration() =>
        current.Scheme.TimeStep?.DurationBound(current.Scheme.Scale, tolerance) ?? PolicyEvaluation.Duration(current);

    private bool IsSmall(GridResidual r)
    {
        if (epsilon is null)
        {
            return r.Norm * Duration <= AllowedError;
        }

        if (options.ThresholdOnMaximum)
        {
            return r.Norm < epsilon;
        }

        return RootMeanSquare(r) < epsilon;
    }

    private double RootMeanSquare(GridResidual r) => Length(r.AtNodes) / Math.Sqrt(current.Scheme.Inner.Length);

    /// <summary>
    /// The last duration belongs to other policies, or is still 1. An inner loop that trusted it would end above its
    /// fixed point, and the next outer step would lower the values.
    /// </summary>
    private bool HasInnerLoopConverged(GridResidual r)
    {
        if (!IsSmall(r))
        {
            return false;
        }

        // No more is left than the linear solve itself leaves, so another would gain nothing.
        if (epsilon is not null || RootMeanSquare(r) <= LinearTarget)
        {
            return true;
        }

        return r.Norm * MeasureDuration() <= AllowedError;
    }

    private void RefuseIfFarFromMonotone()
    {
        GridScheme scheme = current.Scheme;
        if (scheme.TimeStep is not null)
        {
            // A time step starts near its solution, so its controls are as good as final.
            current.RequireMonotone();
        }
        else if (scheme.Problem.Scheme == Scheme.Central && current.FirstNotMonotone() is not null)
        {
            CentralLimit.RefuseIfClearlyBeyond(new IsaacsSolver(), scheme.Problem, scheme.Grid, scheme.Cancellation);
        }
    }
}
