namespace StochasticGames.Formats;

/// <summary>
/// What every result says about the solve that made it. There is a reason exactly if it did not converge.
/// </summary>
internal sealed record RunSummary(
    string Engine,
    string Method,
    string? Reason,
    int Iterations,
    double Residual,
    double Seconds
)
{
    public string Status => Reason is null ? "converged" : "not-converged";
}
