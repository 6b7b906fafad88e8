namespace StochasticGames.Reference.Finite;

/// <summary>A next state and its probability.</summary>
internal readonly record struct Transition(int State, double Probability);
