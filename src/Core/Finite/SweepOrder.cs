namespace StochasticGames.Finite;

/// <summary>The order in which Gauss–Seidel visits the states. It changes the speed, never the limit.</summary>
public enum SweepOrder
{
    /// <summary><see cref="GameOptions.Sequence"/>, or else the states' own order.</summary>
    Given,

    /// <summary>The given order, forwards and backwards in turn.</summary>
    Alternating,

    /// <summary>Each state after those through which it most likely reaches the end of the game.</summary>
    Flow,
}
