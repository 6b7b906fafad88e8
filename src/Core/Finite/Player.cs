namespace StochasticGames.Finite;

/// <summary>A side in a zero-sum game.</summary>
public enum Player
{
    /// <summary>Receives the rewards.</summary>
    Max,

    /// <summary>Pays the rewards.</summary>
    Min,
}
