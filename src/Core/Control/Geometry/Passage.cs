namespace StochasticGames.Control;

/// <summary>What a straight step from a node meets on its way.</summary>
/// <param name="LastNode">The last node that it passes: the one from which the nodes at its end must be seen.</param>
/// <param name="IsBlocked">Whether it runs into the obstacle first.</param>
/// <param name="Arrival">The share of the step after which it meets the target; null if it does not.</param>
internal readonly record struct Passage(int LastNode, bool IsBlocked = false, double? Arrival = null);
