namespace StochasticGames.Optimized.Isaacs;

/// <summary>The sizes, in nodes, and the counts at which <c>auto</c> takes another path.</summary>
internal static class Thresholds
{
    /// <summary>
    /// Measuring the duration costs a linear solve. A larger grid takes it from the grid below, doubled once for
    /// safety.
    /// </summary>
    internal const int LargestMeasured = 20_000;

    /// <summary>A grid that only gives a finer one its start makes do with the duration on one this small.</summary>
    internal const int LargestMeasuredRoughly = 300;

    /// <summary>On a grid this small a residual costs little, so every cycle's effect is checked.</summary>
    internal const int LargestAlwaysChecked = 20_000;

    /// <summary>If the geometric cycle fails on a grid this small, that says nothing of the next finer one.</summary>
    internal const int LargestUnrepresentative = 1000;

    /// <summary>
    /// After more Newton steps that do not halve the residual, nested policy iteration takes over.
    /// </summary>
    internal static readonly LowerableThreshold MostIdleNewtonSteps = new(11);

    /// <summary>
    /// Elimination costs the square of this at each node. With more regimes, algebraic multigrid is used.
    /// </summary>
    internal const int WidestHalfBand = 64;

    /// <summary>If so many geometric cycles do not solve a Newton step, algebraic multigrid takes over.</summary>
    internal const int MostGeometricCycles = 5;
}
