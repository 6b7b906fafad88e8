namespace StochasticGames.Verification;

/// <summary>How an answer fares in one state, from the mildest to the gravest.</summary>
internal enum Verdict
{
    Passes,

    /// <summary>The value passes, but a strategy may lose too much.</summary>
    StrategyFails,

    /// <summary>The error may be too large.</summary>
    Unproven,

    /// <summary>The error is too large.</summary>
    Refuted,
}
