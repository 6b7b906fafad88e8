namespace StochasticGames;

/// <summary>A status with its reason, worded once for both engines. Finite games add their own.</summary>
internal sealed partial record Stop(SolveStatus Status, string? Reason)
{
    public static Stop Converged { get; } = new(SolveStatus.Converged, null);

    public static Stop Cancelled { get; } = new(SolveStatus.Cancelled, "the solve was cancelled");

    public static Stop Diverged { get; } = new(SolveStatus.Diverged, "the iteration diverges");

    public static Stop ResidualStalled { get; } = new(SolveStatus.Stalled, "the residual stopped falling");

    public static Stop ResidualAtRounding { get; } =
        new(SolveStatus.RoundingLimit, "rounding keeps the error above the tolerance");

    public static Stop SmallValuesUnsettled { get; } =
        new(SolveStatus.Stalled, "the largest values have converged, but the far smaller ones beside them have not");

    public static Stop Singular { get; } =
        new(
            SolveStatus.Stalled,
            "the residual stopped falling: the matrix is singular or nearly so, or does not suit this method"
        );

    public static Stop IterationLimit(int limit) =>
        new(SolveStatus.IterationLimit, $"the iteration limit of {limit} was reached");
}
