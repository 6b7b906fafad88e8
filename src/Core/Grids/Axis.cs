namespace StochasticGames.Grids;

/// <summary>Equally spaced nodes along one coordinate, or the listed values of a discrete one.</summary>
/// <param name="Name">The coordinate's name.</param>
/// <param name="From">The first node.</param>
/// <param name="To">The last node; or on a periodic axis the point that equals the first, which is no node.</param>
/// <param name="Nodes">How many there are.</param>
/// <param name="Periodic">Whether the axis closes into a circle.</param>
public sealed record Axis(string Name, double From, double To, int Nodes, bool Periodic = false)
{
    /// <summary>In cells: a point this near to a node is on it, but for rounding.</summary>
    internal const double OnNode = 1e-9;

    /// <summary>What happens at <see cref="From"/>. Only an Isaacs equation has a choice.</summary>
    public AxisEnd LowerEnd { get; init; }

    /// <summary>What happens at <see cref="To"/>, likewise.</summary>
    public AxisEnd UpperEnd { get; init; }

    /// <summary>The values of a discrete axis, which are its nodes; null for a continuous one.</summary>
    public IReadOnlyList<double>? Values { get; private init; }

    /// <summary>The distance between neighbours. A discrete axis has none, and gives 1.</summary>
    public double Step => IsDiscrete ? 1 : (To - From) / Cells;

    internal int Cells => Periodic ? Nodes : Nodes - 1;

    internal bool IsDiscrete => Values is not null;

    internal bool HasLowerBoundary => !Periodic && !IsDiscrete && LowerEnd == AxisEnd.Value;

    internal bool HasUpperBoundary => !Periodic && !IsDiscrete && UpperEnd == AxisEnd.Value;

    /// <summary>The first index that is not on the boundary.</summary>
    internal int FirstInner => HasLowerBoundary ? 1 : 0;

    /// <summary>The last such index.</summary>
    internal int LastInner => HasUpperBoundary ? Nodes - 2 : Nodes - 1;

    /// <summary>Whether it has something that only an Isaacs equation can take.</summary>
    internal bool IsForIsaacsOnly => IsDiscrete || LowerEnd != AxisEnd.Value || UpperEnd != AxisEnd.Value;

    /// <summary>A node's coordinate. Mirror nodes of an axis that is centred on 0 are exact negatives.</summary>
    /// <param name="node">Its place along the axis, from 0.</param>
    public double this[int node]
    {
        get
        {
            if (Values is not null)
            {
                return Values[node];
            }

            if (node == 0)
            {
                return From;
            }

            return node == Cells ? To : ((From * (Cells - node)) + (To * node)) / Cells;
        }
    }

    /// <summary>A discrete axis, such as a regime or an income level. Only an Isaacs equation can have one.</summary>
    /// <param name="name">The coordinate's name.</param>
    /// <param name="values">Its values, all different, in any order.</param>
    /// <returns>An axis with a node for each value, from the least to the greatest of which it runs.</returns>
    /// <exception cref="InvalidInputException">There is no value, or one is repeated or not finite.</exception>
    public static Axis OfValues(string name, params IEnumerable<double> values)
    {
        double[] listed = [.. values];
        if (listed.Length == 0 || !listed.All(double.IsFinite) || listed.Distinct().Count() < listed.Length)
        {
            throw new InvalidInputException(
                $"axis {Wording.Quote(name)}: 'values' must be one or more finite numbers, all different"
            );
        }

        return new Axis(name, listed.Min(), listed.Max(), listed.Length) { Values = Array.AsReadOnly(listed) };
    }

    /// <summary>The same axis with another number of nodes. A discrete one stays as it is.</summary>
    internal Axis WithNodes(int nodes) => IsDiscrete ? this : this with { Nodes = nodes };

    internal bool Contains(double x)
    {
        if (IsDiscrete)
        {
            return Math.Abs(this[NearestValue(x)] - x) <= OnNode * Math.Abs(x);
        }

        return Periodic ? double.IsFinite(x) : x >= From - (OnNode * Step) && x <= To + (OnNode * Step);
    }

    /// <summary>The node of a discrete axis whose value is nearest to x.</summary>
    internal int NearestValue(double x)
    {
        int nearest = 0;
        for (int node = 1; node < Values!.Count; node++)
        {
            if (Math.Abs(Values[node] - x) < Math.Abs(Values[nearest] - x))
            {
                nearest = node;
            }
        }

        return nearest;
    }

    /// <summary>1 if x is a constrained lower end, −1 if it is such an upper end, and otherwise 0.</summary>
    internal int InwardIfConstrained(double x)
    {
        if (LowerEnd == AxisEnd.Constrain && x == From)
        {
            return 1;
        }

        return UpperEnd == AxisEnd.Constrain && x == To ? -1 : 0;
    }
}
