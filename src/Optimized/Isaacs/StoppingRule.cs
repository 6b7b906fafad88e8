using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Ends the iteration on one grid at the paper's threshold ε if there is one, and otherwise once
/// ‖r‖∞ × duration ≤ tolerance × ‖v‖∞. The <i>duration</i> is how many times a residual is collected before play ends.
/// </summary>
/// <param name="current">Holds the values and their residual.</param>
/// <param name="options">The threshold and the limit.</param>
/// <param name="tolerance">This grid's.</param>
/// <param name="measureDuration">Gives the duration under the best policy at v.</param>
internal sealed class StoppingRule(
    Approximation current,
    IsaacsOptions options,
    double tolerance,
    Func<double> measureDuration
) : StoppingRule<GridResidual>(options.MaxIterations, current.Workers.Cancellation)
{
    // A linear solve ends far enough below the loops' own goal not to show in them.
    private const double LinearShareOfThreshold = 1e-5;
    private const double LinearShareOfGoal = 1e-3;

    private readonly double? threshold = options.Threshold?.Invoke(current.Grid.Step);
    private double largestValue;
    private double durationAtCheck;
    private int checks;

    public IsaacsStall Stall { get; } = new(current.Lines.Nodes.Sum(), options.IsSweep);

    /// <summary>The last one measured.</summary>
    public double Duration { get; private set; } = 1;

    /// <summary>The residual that would have met the tolerance at the last check.</summary>
    public double Goal { get; private set; }

    public double RootMeanSquare =>
        Math.Sqrt(Vectors.Dot(current.Residual, current.Residual) / current.Lines.InnerCount);

    /// <summary>
    /// Whether the residual under MAX's policy is small enough. The last duration belongs to other policies, or is
    /// still 1, so it only decides whether measuring is worth a linear solve.
    /// </summary>
    /// <param name="evaluation">That of the inner loop's current policies.</param>
    public bool HasInnerLoopConverged(PolicyEvaluation evaluation)
    {
        double norm = Vectors.Norm(current.Residual);
        double size = Vectors.Norm(current.V);
        if (!IsSmall(norm, size))
        {
            return false;
        }

        // No more is left than the linear solve itself leaves, so another would gain nothing.
        if (threshold is not null || RootMeanSquare <= LinearTarget())
        {
            return true;
        }

        double duration = current.TimeStep?.DurationBound(current.Scale, tolerance) ?? evaluation.Duration();
        return norm * duration <= tolerance * size;
    }

    /// <summary>The root mean square residual at which a linear solve ends.</summary>
    public double LinearTarget()
    {
        double size = Vectors.Norm(current.V);

        // Until it is measured, the duration is taken to be that of a diffusion across the grid.
        double duration = Math.Max(Duration, Math.Pow(current.Lines.Nodes.Max(), 2));
        double target = (LinearShareOfThreshold * threshold) ?? (LinearShareOfGoal * (tolerance * size / duration));
        return Math.Max(target, Kernel.Roundoff * size);
    }

    /// <summary>The residual's norm times the duration, which is measured anew.</summary>
    public double EstimateError(double norm)
    {
        if (norm != 0)
        {
            Duration = measureDuration();
        }

        return norm == 0 ? 0 : norm * Duration;
    }

    protected override bool HasConverged(GridResidual measure)
    {
        largestValue = Vectors.Norm(current.V, current.Workers);
        durationAtCheck = Duration;
        Goal = tolerance * largestValue / Duration;

        // The duration costs a linear solve, so it is measured only when the last one would allow stopping.
        return !IsaacsStall.HasDiverged(measure.Norm)
            && IsSmall(measure.Norm, largestValue)
            && (threshold is not null || EstimateError(measure.Norm) <= tolerance * largestValue);
    }

    protected override Stop? ReasonToGiveUp(int n, GridResidual measure)
    {
        if (Stall.Check(n, measure.Norm, durationAtCheck, largestValue) is { } reason)
        {
            return reason;
        }

        checks++;
        bool isSuspect = checks == CentralLimit.SuspectIteration && current.Problem.Scheme == Scheme.Central;
        if (isSuspect && current.TimeStep is not null)
        {
            // A time step starts near its solution, so its controls are as good as final.
            current.RequireMonotone();
        }
        else if (isSuspect && current.FirstNotMonotone() is not null)
        {
            CancellationToken cancellation = current.Workers.Cancellation;
            CentralLimit.RefuseIfClearlyBeyond(new IsaacsSolver(), current.Problem, current.Grid, cancellation);
        }

        return null;
    }

    private bool IsSmall(double norm, double size)
    {
        if (threshold is null)
        {
            return norm * Duration <= tolerance * size;
        }

        return (options.ThresholdOnMaximum ? norm : RootMeanSquare) < threshold;
    }
}
