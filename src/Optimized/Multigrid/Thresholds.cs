namespace StochasticGames.Optimized.Multigrid;

/// <summary>The sizes at which the linear solvers take another path.</summary>
internal static class Thresholds
{
    /// <summary>
    /// Classical multigrid solves a level this small directly. It is Reference's, so that the iterates agree.
    /// </summary>
    internal const int CoarsestClassical = 12;

    /// <summary>Aggregation solves a level this small by dense LU, which then costs less than another level.</summary>
    internal const int CoarsestAggregation = 48;

    /// <summary>
    /// A Gauss–Seidel block of fewer rows would lose more convergence at its edges than a thread gains.
    /// </summary>
    internal const int LeastRowsOfBlock = 16_384;

    /// <summary>The blocks depend on the matrix alone, so that the thread count changes no bit.</summary>
    internal const int MostBlocks = 8;

    /// <summary>
    /// In the units of <see cref="Workers"/>. Less work than this does not pay for joining the parts.
    /// </summary>
    internal const long LeastWorkToAssembleInParts = 1 << 18;

    /// <summary>Up to this length, insertion sorts a row faster than the library does.</summary>
    internal const int LongestInsertionSort = 32;

    /// <summary>
    /// ILU searches a pivot row that is this many times longer than the current one, and does not walk it.
    /// </summary>
    internal const int LongPivotRow = 16;

    /// <summary>Nested dissection leaves a piece this small to one dense front.</summary>
    internal const int DissectionLeaf = 24;

    /// <summary>Very uneven splits would overflow the stack, so a piece at this depth is taken as dense.</summary>
    internal static readonly LowerableThreshold DeepestDissection = new(200);

    /// <summary>The pivots that a front eliminates at once, so that their rows stay in the cache.</summary>
    internal const int Panel = 32;

    /// <summary>A dense front of this many rows takes 3.2 GB.</summary>
    internal static readonly LowerableThreshold LargestFront = new(20_000);
}
