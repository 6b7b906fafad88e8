namespace StochasticGames.Optimized.Control;

/// <summary>A node at which a control may end, and the discounted weight of its value.</summary>
internal readonly record struct Corner(int Node, double Weight);
