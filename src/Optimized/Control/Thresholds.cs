namespace StochasticGames.Optimized.Control;

/// <summary>The sizes at which the control solvers take another path.</summary>
internal static class Thresholds
{
    /// <summary>
    /// After this many whole sweeps' worth of visits, information is going round in cycles, and policy steps are
    /// faster.
    /// </summary>
    internal const int SweepsBeforePolicySteps = 400;

    /// <summary>
    /// The sweeps of <c>auto</c> between two looks at the residual, each of which costs a whole sweep.
    /// </summary>
    internal const int SweepsPerIteration = 48;

    /// <summary>A smaller grid is swept whole, since starting a second thread would cost more than it saves.</summary>
    internal const int LeastNodesToHalve = 50_000;

    /// <summary>
    /// In reaches of a step. With a shorter first axis, the strip between the halves is most of the work.
    /// </summary>
    internal const int LeastReachesToHalve = 16;

    /// <summary>A sort cannot be cancelled, and this many nodes take a fifth of a second.</summary>
    internal const int MostNodesSortedAtOnce = 1 << 21;
}
