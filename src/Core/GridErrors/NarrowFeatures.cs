using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

/// <summary>The numbers that a problem has at a point.</summary>
/// <param name="x">The point.</param>
/// <param name="turn">
/// Not negative. Controls and faces of the box take turns, as there are too many to try at each point.
/// </param>
internal delegate double[] ProblemData(double[] x, int turn);

/// <summary>
/// Looks between the nodes for what none of them shows, such as a strip or a source that is narrower than a cell.
/// </summary>
internal sealed class NarrowFeatures(Grid grid, ProblemData data)
{
    /// <summary>A find is costly, so the search ends with this many. The features may then be anywhere.</summary>
    public const int MostFinds = 1024;

    private const int SamplesPerNode = 32;
    private const int LeastSamples = 1 << 13;

    /// <summary>A few hundredths of a second.</summary>
    private const int MostSamples = 1 << 16;

    /// <summary>
    /// A smooth peak or a cusp between two nodes rises above them by less than this many times the range of the nodes
    /// around.
    /// </summary>
    private const double MostRise = 2;

    /// <summary>Relative to the data; far more than a formula that should be constant loses by rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Their square roots are independent irrationals, whose multiples spread evenly over a box.</summary>
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19];

    /// <summary>The sample points whose data are unlike those of all nodes around them.</summary>
    public List<double[]> Find(CancellationToken cancellation)
    {
        List<double[]> found = [];
        long samples = Math.Clamp((long)SamplesPerNode * grid.Count, LeastSamples, MostSamples);
        for (int turn = 1; turn <= samples && found.Count < MostFinds && !cancellation.IsCancellationRequested; turn++)
        {
            double[] x = SamplePoint(turn);
            try
            {
                if (IsUnseen(x, turn))
                {
                    found.Add(x);
                }
            }
            catch (InvalidInputException)
            {
                // A formula need only be defined at the nodes.
            }
        }

        return found;
    }

    /// <summary>The point, moved onto the face of the box whose turn it is.</summary>
    public static double[] OnFace(Grid grid, double[] x, int turn)
    {
        int face = turn % (2 * grid.Dimension);
        Axis axis = grid.Axes[face / 2];
        double[] moved = [.. x];
        moved[face / 2] = face % 2 == 0 ? axis.From : axis.To;
        return moved;
    }

    private double[] SamplePoint(int turn)
    {
        double[] x = new double[grid.Dimension];
        for (int k = 0; k < x.Length; k++)
        {
            double multiple = turn * Math.Sqrt(Primes[k]);
            double share = multiple - Math.Floor(multiple);
            Axis axis = grid.Axes[k];
            x[k] = axis.IsDiscrete ? axis[(int)(share * axis.Nodes)] : double.Lerp(axis.From, axis.To, share);
        }

        return x;
    }

    /// <summary>
    /// The nodes are read nearest first, and only until they explain every number. Mostly one or two do.
    /// </summary>
    private bool IsUnseen(double[] x, int turn)
    {
        double[] here = data(x, turn);
        double[] node = new double[x.Length];
        double[]? least = null;
        double[]? most = null;
        foreach (int near in NodesAround(x))
        {
            grid.Locate(near, node);
            double[] there = data(node, turn);
            least ??= [.. there];
            most ??= [.. there];
            bool standsOut = false;
            for (int i = 0; i < here.Length; i++)
            {
                least[i] = Math.Min(least[i], there[i]);
                most[i] = Math.Max(most[i], there[i]);
                standsOut |= StandsOut(here[i], least[i], most[i]);
            }

            if (!standsOut)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>False if any of the three is not finite.</summary>
    private static bool StandsOut(double number, double least, double most)
    {
        double rise = Math.Max(number - most, least - number);
        return rise > (MostRise * (most - least)) + (Rounding * Math.Abs(number));
    }

    /// <summary>The nearest node, its neighbours along the axes, and then all within two cells.</summary>
    private IEnumerable<int> NodesAround(double[] x)
    {
        int nearest = grid.Nearest(x);
        yield return nearest;
        for (int side = 0; side < 2 * grid.Dimension; side++)
        {
            int neighbour = grid.Shifted(nearest, side / 2, side % 2 == 0 ? -1 : 1);
            if (neighbour != Lattice.None)
            {
                yield return neighbour;
            }
        }

        List<int> around = [];
        grid.ListAround(nearest, radius: 2, around);
        foreach (int node in around)
        {
            yield return node;
        }
    }
}
