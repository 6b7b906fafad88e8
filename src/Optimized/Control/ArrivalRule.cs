using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// How likely the scheme's chain must be to arrive from a node, for the node to count as reaching the target.
/// docs/control.md states the rule, and Reference's <c>Reachability</c> gives its reasons.
/// </summary>
internal sealed class ArrivalRule
{
    private const double MoreOftenThanNot = 0.5;
    private const double AlmostSurely = 0.9;

    /// <summary>The nodes of which <see cref="AlmostSurely"/> is asked; null if there are none.</summary>
    private readonly bool[]? doubted;

    public ArrivalRule(Mesh mesh, double[] v)
    {
        if (mesh.Excluded is { } excluded && HasInterior(mesh, v, excluded))
        {
            doubted = excluded;
        }
    }

    public bool Accepts(int node, double arrival) =>
        arrival >= (doubted is not null && doubted[node] ? AlmostSurely : MoreOftenThanNot);

    /// <summary>Whether some node and all around it are viable, outside the target, and have a finite time.</summary>
    private static bool HasInterior(Mesh mesh, double[] v, bool[] excluded)
    {
        Predicate<int> isOnTheWay = node => !excluded[node] && v[node] is > Scheme.AtTarget and < Scheme.Never;
        List<int> around = [];
        for (int node = 0; node < v.Length; node++)
        {
            if (!isOnTheWay(node))
            {
                continue;
            }

            mesh.Grid.ListAround(node, radius: 1, around);
            if (around.TrueForAll(isOnTheWay))
            {
                return true;
            }
        }

        return false;
    }
}
