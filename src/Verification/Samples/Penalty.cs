namespace StochasticGames.Verification.Samples;

/// <summary>How a modeller forbids an action.</summary>
internal enum Penalty
{
    /// <summary>The action itself costs the penalty.</summary>
    OnTheAction,

    /// <summary>It leads to a state that costs the penalty once, and then back.</summary>
    OnADetour,

    /// <summary>It leads to a state that costs the penalty for ever.</summary>
    InATrap,
}
