using StochasticGames.Linear;
using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>A step's length relative to the size of the state, and the iterate that it has led to.</summary>
internal sealed record Step(double Length, MeasuredState End);

/// <summary>When one method ends. The paper has no rule.</summary>
/// <remarks>
/// <para>An iterate has converged if three things hold. They give an estimate of its error, and no bound.</para>
/// <list type="number">
/// <item>The steps still to come, as the last two predict them, are within the tolerance.</item>
/// <item>The residual is within it too, or has stopped falling.</item>
/// <item>Each equation holds to the tolerance, or as well as rounding lets it.</item>
/// </list>
/// <para>
/// A method is given up when an iterate is not finite, or when its steps have stopped getting shorter. Where there is
/// no step to judge, the measure is null, and only cancellation and the iteration limit can end the method.
/// </para>
/// <para>
/// The base class asks in turn: converged, cancelled, a reason to give up, the iteration limit.
/// <see cref="MeanFieldStall"/> gives up after 40 steps without a fall of 1%, or after 4 once a step was below 10⁻¹¹.
/// </para>
/// </remarks>
internal sealed class StoppingRule(Scheme scheme, MeanFieldOptions options)
    : StoppingRule<Step?>(options.MaxIterations, scheme.Cancellation)
{
    /// <summary>
    /// Two steps of <see cref="LogNewton"/> below this share of the tolerance are noise. They stand for 1. and 2.
    /// </summary>
    private const double NoiseShare = 0.1;

    private readonly double tolerance = options.Tolerance;
    private readonly MeanFieldStall stall = new(options.Tolerance);
    private double lastLength = double.PositiveInfinity;
    private double lastResidual = double.PositiveInfinity;

    protected override bool HasConverged(Step? measure)
    {
        if (measure is not { } step || !double.IsFinite(step.End.Residual))
        {
            return false;
        }

        bool isNoise =
            step.End.Kind == StepKind.LogNewton && Math.Max(step.Length, lastLength) < NoiseShare * tolerance;
        if (isNoise)
        {
            return EquationsHold(step.End, tolerance);
        }

        return AreRemainingStepsShort(step.Length) // 1.
            && HasResidualSettled(step.End) // 2.
            && EquationsHold(step.End, tolerance); // 3.
    }

    protected override Stop? ReasonToGiveUp(int n, Step? measure)
    {
        if (measure is not { } step)
        {
            return null;
        }

        lastLength = step.Length;
        lastResidual = step.End.Residual;
        return stall.ReasonToGiveUp(step.Length, step.End.Residual, share => EquationsHold(step.End, share));
    }

    private static double Size(State state) => Math.Max(state.ValueSize, state.DensitySize);

    /// <summary>Steps that shrink by a factor ρ add up to length/(1 − ρ).</summary>
    private bool AreRemainingStepsShort(double length)
    {
        if (length == 0)
        {
            return true;
        }

        double rho = length / lastLength;
        return rho < 1 && length / (1 - rho) <= tolerance;
    }

    private bool HasResidualSettled(MeasuredState iterate) =>
        iterate.Residual <= tolerance * Size(iterate.State) || iterate.Residual >= lastResidual;

    private bool EquationsHold(MeasuredState iterate, double share)
    {
        State state = iterate.State;
        var rounding = new Rounding(scheme, state);
        double valueSize = Math.Max(state.ValueSize, scheme.Sensitivity.LeastScale);
        return Holds(iterate.ValueResidual, valueSize, rounding.InHjb())
            && Holds(iterate.DensityResidual, state.DensitySize, rounding.InFokkerPlanck());

        // A huge u must not excuse the equation for m, nor a huge m that for u. So each is also held to a multiple of
        // the size of its own unknown.
        bool Holds(double residual, double ownSize, double roundingLevel)
        {
            double allowed = share * Math.Min(Size(state), MixedScales.Leeway * ownSize);
            return residual <= Math.Max(roundingLevel, allowed);
        }
    }
}
