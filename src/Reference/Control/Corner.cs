namespace StochasticGames.Reference.Control;

/// <summary>A node at a corner of a cell, and the weight that its value has in a sum.</summary>
internal readonly record struct Corner(int Node, double Weight);
