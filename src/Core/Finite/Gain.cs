namespace StochasticGames.Finite;

/// <summary>
/// The long-run reward per step. From every state, MAX's strategy earns at least the lower bound, and MIN's pays at
/// most the upper.
/// </summary>
/// <param name="Value">The middle of the bounds. It is the gain only if the solve converged.</param>
/// <param name="Lower">A proven lower bound, rounding included.</param>
/// <param name="Upper">A proven upper bound, rounding included.</param>
public sealed record Gain(double Value, double Lower, double Upper);
