namespace StochasticGames.Control;

/// <summary>A cell that the feedback crosses so slowly that times through it are understated.</summary>
/// <param name="Node">Where it is.</param>
/// <param name="Time">How long it takes at the node's speed.</param>
/// <param name="Stops">
/// Whether that motion comes to rest within a cell of the node, so that no Kruzhkov rate would do.
/// </param>
internal sealed record SlowCell(int Node, double Time, bool Stops);
