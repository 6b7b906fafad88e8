using StochasticGames.Linear;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>What the rule is told of a step.</summary>
/// <param name="Iterate">Where it has led.</param>
/// <param name="Length">Relative to the size of the state.</param>
/// <param name="HasResidualStopped">Whether the residual is at least that of the iterate before.</param>
internal sealed record Step(MeasuredState Iterate, double Length, bool HasResidualStopped)
{
    public bool IsFinite => double.IsFinite(Length + Iterate.Residual);
}

/// <summary>
/// When one method ends. Each sign of an error becomes a relative number, and an iterate has converged if none of them
/// is above the tolerance. The measure is null where there is no step to judge.
/// </summary>
/// <remarks>
/// This accepts what Reference's <c>StoppingRule</c> accepts. The signs are taken in the order of their cost: most
/// iterates fail on the lengths of the steps, which are at hand, and only an equation that fails without the
/// <see cref="Rounding"/> pays the four passes that measure it.
/// </remarks>
internal sealed class StoppingRule(Scheme scheme, MeanFieldOptions options)
    : StoppingRule<Step?>(options.MaxIterations, scheme.Workers.Cancellation)
{
    /// <summary>
    /// Two steps of <see cref="LogNewton"/> below this share of the tolerance are noise. Only the equations count then.
    /// </summary>
    private const double NoiseShare = 0.1;

    private readonly MeanFieldStall stall = new(options.Tolerance);
    private double lengthBefore = double.PositiveInfinity;

    protected override bool HasConverged(Step? measure) =>
        measure is { IsFinite: true } && ErrorEstimate(measure) <= options.Tolerance;

    protected override Stop? ReasonToGiveUp(int n, Step? measure)
    {
        if (measure is null)
        {
            return null;
        }

        (MeasuredState iterate, double length, _) = measure;
        lengthBefore = length;
        return stall.ReasonToGiveUp(length, iterate.Residual, share => EquationError(iterate, share) <= share);
    }

    /// <summary>The largest sign of an error, or the first one that is above the tolerance.</summary>
    private double ErrorEstimate(Step step)
    {
        MeasuredState iterate = step.Iterate;
        bool isNoise =
            iterate.Kind == StepKind.LogNewton && Math.Max(step.Length, lengthBefore) < NoiseShare * options.Tolerance;
        if (isNoise)
        {
            return EquationError(iterate, options.Tolerance);
        }

        double error = DistanceToLimit(step.Length);

        // A residual that still falls is no rounding yet, so all of it counts.
        if (error <= options.Tolerance && !step.HasResidualStopped)
        {
            error = Math.Max(error, iterate.Residual / iterate.State.Size);
        }

        if (error <= options.Tolerance)
        {
            error = Math.Max(error, EquationError(iterate, options.Tolerance));
        }

        return error;
    }

    /// <summary>This step, and what Aitken's extrapolation from the last two adds to it.</summary>
    private double DistanceToLimit(double length)
    {
        if (length == 0)
        {
            return 0;
        }

        double shortening = lengthBefore - length;
        return shortening > 0 ? length + (length * length / shortening) : double.PositiveInfinity;
    }

    /// <summary>The larger relative residual of the two equations. One that rounding explains does not count.</summary>
    /// <param name="iterate">Its residuals are measured already.</param>
    /// <param name="smallEnough">Up to this error, rounding is not looked into.</param>
    private double EquationError(MeasuredState iterate, double smallEnough)
    {
        State state = iterate.State;
        double size = state.Size;
        double hjb = RelativeResidual(iterate.ValueResidual, Math.Max(state.ValueSize, scheme.Data.LeastScale));
        double fokkerPlanck = RelativeResidual(iterate.DensityResidual, state.DensitySize);
        if (hjb > smallEnough || fokkerPlanck > smallEnough)
        {
            var rounding = Rounding.At(scheme, state);
            hjb = iterate.ValueResidual <= rounding.InHjb ? 0 : hjb;
            fokkerPlanck = iterate.DensityResidual <= rounding.InFokkerPlanck ? 0 : fokkerPlanck;
        }

        return Math.Max(hjb, fokkerPlanck);

        // The second quotient keeps a huge unknown from excusing the equation of the other one.
        double RelativeResidual(double residual, double ownSize) =>
            Math.Max(residual / size, residual / (MixedScales.Leeway * ownSize));
    }
}
