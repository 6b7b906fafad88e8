namespace StochasticGames.Grids;

/// <summary>Equally spaced nodes along one coordinate.</summary>
/// <param name="Name">The coordinate's name.</param>
/// <param name="From">The first node.</param>
/// <param name="To">The last node; or on a periodic axis the point that equals the first, which is no node.</param>
/// <param name="Nodes">How many there are.</param>
/// <param name="Periodic">Whether the axis closes into a circle.</param>
public sealed record Axis(string Name, double From, double To, int Nodes, bool Periodic = false)
{
    /// <summary>In cells: a point this near to a node is on it, but for rounding.</summary>
    internal const double OnNode = 1e-9;

    /// <summary>The distance between neighbours.</summary>
    public double Step => (To - From) / Cells;

    internal int Cells => Periodic ? Nodes : Nodes - 1;

    /// <summary>A node's coordinate. Mirror nodes of an axis that is centred on 0 are exact negatives.</summary>
    /// <param name="node">Its place along the axis, from 0.</param>
    public double this[int node]
    {
        get
        {
            if (node == 0)
            {
                return From;
            }

            return node == Cells ? To : ((From * (Cells - node)) + (To * node)) / Cells;
        }
    }

    internal bool Contains(double x) =>
        Periodic ? double.IsFinite(x) : x >= From - (OnNode * Step) && x <= To + (OnNode * Step);
}
