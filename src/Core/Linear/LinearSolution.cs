namespace StochasticGames.Linear;

/// <summary>The solution x of Ax = b. Its residual is ‖b − Ax‖₂/‖b‖₂, computed afresh from x.</summary>
public sealed record LinearSolution : Solution;
