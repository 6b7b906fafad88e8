using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>An iterate with all that a result tells of it, so that a cancelled solve has nothing to compute.</summary>
/// <param name="State">The iterate.</param>
/// <param name="Kind">How it came about.</param>
/// <param name="ValueResidual">The largest residual of the HJB equation.</param>
/// <param name="DensityResidual">The largest residual of the Fokker–Planck equation.</param>
/// <param name="BestPolicies">Step (iii) for this iterate.</param>
/// <param name="TerminalValues">u at time T. The ergodic game has none.</param>
internal sealed record MeasuredState(
    State State,
    StepKind Kind,
    double ValueResidual,
    double DensityResidual,
    Policy[] BestPolicies,
    double[] TerminalValues
) : IMeanFieldIterate
{
    public double Residual => Math.Max(ValueResidual, DensityResidual);

    public static MeasuredState Of(Scheme scheme, State state, StepKind kind)
    {
        State residuals = scheme.Residuals(state);
        return new MeasuredState(
            state,
            kind,
            ValueResidual: State.Norm(residuals.U),
            DensityResidual: State.Norm(residuals.M),
            BestPolicies: scheme.BestPolicies(state),
            TerminalValues: scheme.IsErgodic ? [] : scheme.TerminalCost(state.M[^1])
        );
    }

    public double[] Unknowns() => State.ToVector();
}
