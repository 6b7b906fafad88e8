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

    /// <summary>On no more nodes than this, starting a second thread for a sweep costs more than it saves.</summary>
    internal static readonly LowerableThreshold MostNodesSweptWhole = new(49_999);

    /// <summary>
    /// In reaches of a step. With a shorter first axis, the strip between the halves is most of the work.
    /// </summary>
    internal const int LeastReachesToHalve = 16;

    /// <summary>So many sweeps for the probabilities of arriving cost about what elimination does.</summary>
    internal static readonly LowerableThreshold MostSweepsOfArrival = new(1000);

    /// <summary>A sort cannot be cancelled, and this many nodes take a fifth of a second.</summary>
    internal static readonly LowerableThreshold MostNodesSortedAtOnce = new(1 << 21);
}
