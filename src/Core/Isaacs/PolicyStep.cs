using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>Nested policy iteration after one linear solve. The lists are valid only during the call.</summary>
/// <param name="Grid">The current grid, which the multilevel method changes.</param>
/// <param name="Outer">n, the number of MAX's policy on this grid, from 1.</param>
/// <param name="Cycles">The multigrid cycles of each solve for this n so far; its length is the paper's k.</param>
/// <param name="Values">The values.</param>
/// <param name="Residuals">F(v) − v if the inner loop has ended; otherwise null.</param>
/// <param name="Stops">Whether MAX's current policy stops at each node.</param>
public sealed record PolicyStep(
    Grid Grid,
    int Outer,
    IReadOnlyList<int> Cycles,
    IReadOnlyList<double> Values,
    IReadOnlyList<double>? Residuals,
    IReadOnlyList<bool> Stops
);
