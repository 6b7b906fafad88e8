namespace StochasticGames.Optimized.Control;

/// <summary>A choice written out. Its corners and their discounted weights are in the caller's buffers.</summary>
/// <param name="Count">How many corners have a weight.</param>
/// <param name="Cost">What does not depend on V.</param>
internal readonly record struct Stencil(int Count, double Cost);
