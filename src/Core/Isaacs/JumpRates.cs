namespace StochasticGames.Isaacs;

/// <summary>Writes the rates at which a discrete axis jumps from its present value to each of its values.</summary>
/// <param name="x">The state, with an entry for each axis.</param>
/// <param name="axis">The discrete axis's place among the grid's axes.</param>
/// <param name="from">The place of the present value among that axis's values.</param>
/// <param name="rates">
/// An entry for each value; all start at 0. None is negative, but the present value's own, which has no effect, may be
/// minus the sum of the others, as in a generator matrix.
/// </param>
public delegate void JumpRates(ReadOnlySpan<double> x, int axis, int from, Span<double> rates);
