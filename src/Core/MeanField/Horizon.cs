using StochasticGames.Grids;

namespace StochasticGames.MeanField;

/// <summary>The time span of a mean field game.</summary>
/// <param name="Length">T.</param>
/// <param name="Steps">The number of implicit Euler steps, at least 2.</param>
/// <param name="InitialDensity">m at time 0, up to a factor: it is scaled to mass 1.</param>
public sealed record Horizon(double Length, int Steps, Field InitialDensity)
{
    /// <summary>u at time T, which may depend on the density then; by default 0.</summary>
    public CrowdCost TerminalCost { get; init; } = (_, _, _) => 0;
}
