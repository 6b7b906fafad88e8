using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// An iterate with its residuals and terminal values. Those take a convolution and the costs, which a cancelled solve
/// has no time for.
/// </summary>
internal sealed class MeasuredState : IMeanFieldIterate
{
    /// <param name="scheme">The game. It is left with the <see cref="Scheme.BestPolicy"/> of the state.</param>
    /// <param name="state">The iterate.</param>
    /// <param name="kind">How it came about.</param>
    /// <param name="residuals">Is overwritten.</param>
    public MeasuredState(Scheme scheme, State state, StepKind kind, State residuals)
    {
        State = state;
        Kind = kind;
        scheme.Residuals(state, residuals);
        ValueResidual = Vectors.Norm(residuals.U);
        DensityResidual = Vectors.Norm(residuals.M);
        TerminalValues = scheme.Problem.Horizon is { } horizon ? TerminalCosts(scheme, horizon, state) : [];
    }

    public State State { get; }

    public StepKind Kind { get; }

    public double ValueResidual { get; }

    public double DensityResidual { get; }

    /// <summary>u at time T. It is empty in the ergodic game.</summary>
    public double[] TerminalValues { get; }

    public double Residual => Math.Max(ValueResidual, DensityResidual);

    public double[] Unknowns() => State.ToPublicOrder();

    private static double[] TerminalCosts(Scheme scheme, Horizon horizon, State state)
    {
        double[] costs = new double[scheme.Torus.Count];
        for (int node = 0; node < costs.Length; node++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            int lastEntry = ((node + 1) * scheme.TimeSteps) - 1;
            double m = Math.Max(0, state.M[lastEntry]);
            costs[node] = horizon.TerminalCost(scheme.Point(node), m, scheme.Convolved[lastEntry]);
        }

        return costs;
    }
}
