using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// Newton's method with steps that are halved until the residual falls, which is not in the paper. It is the last
/// resort of <c>auto</c>, and starts from the best iterate so far.
/// </summary>
/// <remarks>
/// The speed has kinks: where the gradient changes sides, where the Hamiltonian is truncated, and at the bound R. Full
/// steps can jump to and fro across them for ever, even from close to the solution.
/// </remarks>
internal sealed class DampedNewton(Scheme scheme, Progress progress)
{
    /// <summary>The method is given up after so many steps.</summary>
    private const int MostSteps = 200;

    /// <summary>A step is taken after so many halvings whatever its residual, so that it gets across a kink.</summary>
    private const int MostHalvings = 6;

    /// <summary>
    /// A relative step this short is taken in full, since rounding may keep the residual from falling.
    /// </summary>
    private const double ShortStep = 1e-7;

    public Stop Solve()
    {
        State state = progress.BestState;
        for (int n = 0; n < MostSteps; n++)
        {
            State next = Newton.Step(scheme, state, Jacobian.At(scheme, state), scheme.Residuals(state));
            double length = next.DistanceTo(state, scheme.Sensitivity.LeastScale);
            if (!double.IsFinite(length))
            {
                break;
            }

            bool isShort = length <= ShortStep;
            state = isShort ? PartWay(state, next, share: 1) : Shortened(state, next);
            if (progress.ShouldStop(state, isShort ? StepKind.Newton : StepKind.Provisional))
            {
                return progress.Reason;
            }
        }

        return Stop.NoEquilibriumReached;
    }

    private State Shortened(State state, State next)
    {
        double valueSize = Math.Max(next.ValueSize, scheme.Sensitivity.LeastScale);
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
        double[] step = Vectors.Minus(next.ToVector(), state.ToVector());
        double[] between = Vectors.Plus(state.ToVector(), step, share);
        return Continuation.WithPositiveDensity(
            scheme,
            state,
            State.FromVector(between, scheme.TimeSteps, scheme.Nodes)
        );
    }

    /// <summary>‖𝓕‖₂², with the Fokker–Planck rows weighted so that they count as much as the HJB rows.</summary>
    private double SquaredResidual(State state, double weight)
    {
        State residuals = scheme.Residuals(state);
        double[] hjb = State.Joined(residuals.U);
        double[] fokkerPlanck = State.Joined(residuals.M);
        return Vectors.Dot(hjb, hjb) + (weight * weight * Vectors.Dot(fokkerPlanck, fokkerPlanck));
    }
}
