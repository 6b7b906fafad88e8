namespace StochasticGames.Reference.Finite;

/// <summary>The solution of one state's <see cref="StageGame"/>.</summary>
/// <param name="Value">Its value.</param>
/// <param name="First">The first player's probability of each row.</param>
/// <param name="Second">For each row, the second player's probability of each column.</param>
internal sealed record StageSolution(double Value, double[] First, double[][] Second);
