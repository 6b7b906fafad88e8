namespace StochasticGames.Finite;

/// <summary>What each player knows when choosing an action.</summary>
public enum Moves
{
    /// <summary>Neither sees the other's action, so good strategies may be mixed.</summary>
    Simultaneous,

    /// <summary>MIN sees MAX's action before replying.</summary>
    MaxFirst,

    /// <summary>MAX sees MIN's action before replying.</summary>
    MinFirst,
}
