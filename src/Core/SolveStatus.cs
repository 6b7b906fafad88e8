namespace StochasticGames;

/// <summary>Why a solver stopped. Later releases may add reasons; only <see cref="Converged"/> is success.</summary>
public enum SolveStatus
{
    /// <summary>The answer meets the tolerance.</summary>
    Converged,

    /// <summary>The iteration limit came first.</summary>
    IterationLimit,

    /// <summary>The cancellation token was cancelled.</summary>
    Cancelled,

    /// <summary>The iterates returned to an earlier point.</summary>
    Cycle,

    /// <summary>Rounding keeps the error above the tolerance.</summary>
    RoundingLimit,

    /// <summary>The bounds stopped narrowing, or the residual stopped falling.</summary>
    Stalled,

    /// <summary>Two states are proven to have different gains, so there is no single one to report.</summary>
    GainDependsOnStart,

    /// <summary>The iterates grow without bound.</summary>
    Diverged,
}
