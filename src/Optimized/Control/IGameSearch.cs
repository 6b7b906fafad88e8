namespace StochasticGames.Optimized.Control;

/// <summary>
/// The search at the nodes of a game. A choice is a pair of controls, or an index into the node's listed options.
/// Either way the choices come in the plans of <see cref="AlphaBeta"/>.
/// </summary>
internal interface IGameSearch : INodeSearch
{
    /// <summary>
    /// The greatest value in a choice's plan. The choice becomes that reply, unless it gains by rounding alone.
    /// </summary>
    double BestReply(int node, double[] v, ref int choice);

    /// <summary>The values of the pairs whose feet are outside a box that has a boundary value.</summary>
    Extent RangeOfExits(int node);
}
