using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// An ergodic game with H = |p|² whose discrete equilibrium is known. u is a sum of one cosine for each axis, m is the
/// density at which the flow between any two neighbours balances, and the potential makes the HJB equation hold. The
/// coupling rises with m, so there is no other equilibrium.
/// </summary>
/// <remarks>
/// The torus is small, since on a wide one the crowd would hardly mix, and m would be ill-conditioned.
/// </remarks>
internal sealed class MeanFieldPlant
{
    private const double Viscosity = 0.7;

    /// <summary>The coupling's slope. It is weak enough for policy iteration to converge quickly.</summary>
    private const double Crowding = 0.6;

    private const double LeastAmplitude = 0.05;
    private const double LeastPeriod = 1;

    public MeanFieldPlant(int[] shape, Noise noise)
    {
        double[] periods = noise.For("periods").Vector(shape.Length, LeastPeriod, 2 * LeastPeriod);
        var grid = new Grid(shape.Select((nodes, k) => new Axis($"x{k}", 0, periods[k], nodes, Periodic: true)));
        Lambda = noise.For("lambda").Between(1, 2);
        U = new double[grid.Count];
        M = [.. Enumerable.Repeat(1.0, grid.Count)];
        double[] potential = [.. Enumerable.Repeat(Lambda, grid.Count)];
        for (int k = 0; k < grid.Dimension; k++)
        {
            double[] u = Wave(shape[k], noise.For(k));
            double[] m = BalancedDensity(u, periods[k]);
            double[] terms = HjbTerms(u, grid.Axes[k].Step);
            for (int node = 0; node < grid.Count; node++)
            {
                int index = grid.Index(node, k);
                U[node] += u[index];
                M[node] *= m[index];
                potential[node] += terms[index];
            }
        }

        potential = potential.Minus(M.Select(density => Crowding * density));
        Problem = new MeanFieldProblem
        {
            Grid = grid,
            Viscosity = Viscosity,
            Coupling = (x, m, _) => potential[Boxes.NearestNode(grid, x)] + (Crowding * m),
        };
    }

    public MeanFieldProblem Problem { get; }

    public double[] U { get; }

    public double[] M { get; }

    public double Lambda { get; }

    /// <summary>
    /// It has the mean 0, and is symmetric about a node, so that the balances agree all round the circle.
    /// </summary>
    private static double[] Wave(int nodes, Noise noise)
    {
        double amplitude = noise.For("amplitude").Between(LeastAmplitude, 2 * LeastAmplitude);
        int crest = noise.For("crest").Below(nodes);
        return [.. Enumerable.Range(0, nodes).Select(i => amplitude * Math.Cos(Math.Tau * (i - crest) / nodes))];
    }

    /// <summary>A jump has the rate (ε + 2·drop)/h² downhill, and ε/h² uphill.</summary>
    private static double[] BalancedDensity(double[] u, double period)
    {
        double[] m = new double[u.Length];
        m[0] = 1;
        for (int i = 1; i < u.Length; i++)
        {
            double forward = Viscosity + (2 * Math.Max(0, u[i - 1] - u[i]));
            double backward = Viscosity + (2 * Math.Max(0, u[i] - u[i - 1]));
            m[i] = m[i - 1] * forward / backward;
        }

        double mass = m.Average() * period;
        return Array.ConvertAll(m, density => density / mass);
    }

    /// <summary>−εΔu + |Du|², with the upwind gradient.</summary>
    private static double[] HjbTerms(double[] u, double h)
    {
        double[] terms = new double[u.Length];
        for (int i = 0; i < u.Length; i++)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                double drop = u[i] - u[(i + side + u.Length) % u.Length];
                double descent = Math.Max(0, drop);
                terms[i] += ((Viscosity * drop) + (descent * descent)) / (h * h);
            }
        }

        return terms;
    }
}
