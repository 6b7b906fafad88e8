namespace StochasticGames.Verification;

/// <summary>The kinds of finite game.</summary>
public enum GameFamily
{
    /// <summary>MIN never has a choice.</summary>
    Mdp,

    /// <summary>One player sees the other's action.</summary>
    TurnBased,

    /// <summary>Neither does.</summary>
    Simultaneous,
}
