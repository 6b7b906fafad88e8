using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals Reference's <c>OwnSizes</c>: the size that each node is held to beside a huge penalty. Most problems have
/// none, and one comparison finds that out.
/// </summary>
/// <param name="Grid">The grid.</param>
/// <param name="Floor">The size of the small values. No node is held to less.</param>
internal readonly record struct OwnSizes(Grid Grid, double Floor)
{
    /// <summary>Null unless the largest |value| is huge beside the small ones.</summary>
    public static OwnSizes? Of(Scheme scheme, double[] v, double largest)
    {
        OrdinaryScale costs = scheme.Settings.Ordinary!;
        if (largest <= MixedScales.Ratio * costs.Least)
        {
            return null;
        }

        double small = MixedScales.Small(MixedScales.Sample(v.Length).Select(node => v[node]));
        double floor = Math.Min(Math.Max(small, costs.Least), costs.Greatest);
        return largest > MixedScales.Ratio * floor ? new OwnSizes(scheme.Grid, floor) : null;
    }

    /// <summary>|Vᵢ|, unless that is below the floor or two neighbours cancel in it.</summary>
    public double At(double[] v, int node)
    {
        double size = Math.Max(Math.Abs(v[node]), Floor);
        for (int k = 0; k < Grid.Dimension; k++)
        {
            size = Math.Max(size, Cancelled(v, Grid.Shifted(node, k, -1), Grid.Shifted(node, k, 1)));
        }

        return size;
    }

    /// <summary>
    /// Equals the largest |TV − V| over its node's size. Only a node that may set a record looks at its neighbours.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double RelativeResidual(double[] v, double[] tv)
    {
        double record = 0;
        for (int node = 0; node < v.Length; node++)
        {
            double residual = Math.Abs(tv[node] - v[node]);
            if (residual > record * Math.Max(Math.Abs(v[node]), Floor))
            {
                record = Math.Max(record, residual / At(v, node));
            }
        }

        return record;
    }

    private static double Cancelled(double[] v, int one, int other)
    {
        bool differInSign = one != Lattice.None && other != Lattice.None && v[one] * v[other] < 0;
        return differInSign ? Math.Abs(double.MinMagnitude(v[one], v[other])) : 0;
    }
}
