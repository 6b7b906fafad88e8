using System.Numerics.Tensors;
using StochasticGames.MeanField;
using static StochasticGames.Optimized.Vectors;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The last resort of <c>auto</c>, as in Reference's <c>DampedNewton</c>: steps that are halved until the residual
/// falls. Each trial costs a pass over the residuals, which <see cref="Continuation"/> saves.
/// </summary>
internal sealed class DampedNewton(NewtonSystem system)
{
    /// <summary>The method is given up after so many steps.</summary>
    private const int MostSteps = 200;

    /// <summary>A step is taken after so many halvings whatever its residual, so that it gets across a kink.</summary>
    private const int MostHalvings = 6;

    /// <summary>
    /// A relative step this short is taken in full, since rounding may keep the residual from falling.
    /// </summary>
    private const double ShortStep = 1e-7;

    /// <summary>How far the linear systems are solved. A rougher direction need not lower the residual.</summary>
    private const double Reduction = 1e-6;

    private readonly Scheme scheme = system.Scheme;
    private readonly State residuals = system.Scheme.NewState();

    public Stop Solve(Progress progress)
    {
        State state = progress.BestState;
        for (int n = 0; n < MostSteps; n++)
        {
            State next = system.Step(state, Reduction);
            double length = next.DistanceTo(state, scheme.Data.LeastScale);
            if (!system.LastStepWasUseful || !double.IsFinite(length))
            {
                break;
            }

            bool isShort = length <= ShortStep;
            state = isShort ? PartWay(state, next, share: 1) : Shortened(state, next);
            StepKind kind = isShort && system.LastStepWasAccurate ? StepKind.Newton : StepKind.Provisional;
            if (progress.ShouldStop(state, kind))
            {
                return progress.Reason;
            }
        }

        return Stop.NoEquilibriumReached;
    }

    private State Shortened(State state, State next)
    {
        double valueSize = Math.Max(next.ValueSize, scheme.Data.LeastScale);
        double weight = valueSize / state.DensitySize;
        double before = SquaredResidual(state, weight);
        double share = 1;
        State trial = PartWay(state, next, share);
        for (int halvings = 0; halvings < MostHalvings && SquaredResidual(trial, weight) >= before; halvings++)
        {
            share /= 2;
            trial = PartWay(state, next, share);
        }

        return trial;
    }

    /// <summary>state + share · (next − state), with a positive density.</summary>
    private State PartWay(State state, State next, double share)
    {
        State between = scheme.NewState();
        TensorPrimitives.Lerp(state.All, next.All, share, between.All);
        Continuation.KeepDensityPositive(scheme, state, between);
        return between;
    }

    /// <summary>‖𝓕‖₂², with the Fokker–Planck rows weighted so that they count as much as the HJB rows.</summary>
    private double SquaredResidual(State state, double weight)
    {
        scheme.Residuals(state, residuals);
        return Dot(residuals.U, residuals.U) + (weight * weight * Dot(residuals.M, residuals.M));
    }
}
