namespace StochasticGames.Isaacs;

/// <summary>Two different continuous axes whose noises are correlated.</summary>
/// <param name="First">The place of one among the grid's axes.</param>
/// <param name="Second">That of the other.</param>
public readonly record struct AxisPair(int First, int Second);
