using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Examples;

/// <summary>
/// The policy in an ergodic game that is best against the values u, where the density is m. Its agents jump to the
/// neighbouring nodes, as upwind differences have it.
/// </summary>
internal sealed class Crowd
{
    private readonly MeanFieldProblem problem;
    private readonly Grid grid;

    /// <summary>Minus the generator of the jumps.</summary>
    private readonly double[,] a;

    /// <summary>The Lagrangian at each node.</summary>
    private readonly double[] effort;

    /// <summary>For each axis and node.</summary>
    private readonly double[][] velocity;

    public Crowd(MeanFieldProblem problem, double[] u, double[] m)
    {
        this.problem = problem;
        grid = problem.Grid;
        a = new double[u.Length, u.Length];
        effort = new double[u.Length];
        velocity = [.. grid.Axes.Select(_ => new double[u.Length])];
        for (int i = 0; i < u.Length; i++)
        {
            Steer(i, u, problem.Weight(grid.Point(i), m[i]));
        }
    }

    public static double CellVolume(Grid grid) => grid.Axes.Aggregate(1.0, (volume, axis) => volume * axis.Step);

    public GridField[] Velocity() =>
        [.. grid.Axes.Select((axis, k) => new GridField("velocity_" + axis.Name, [.. velocity[k]]))];

    /// <summary>The m of mass 1 with Aᵀm = 0. One equation follows from the others, and gives way to m₀ = 1.</summary>
    public double[] StationaryDensity()
    {
        int n = effort.Length;
        double[,] transposed = new double[n, n];
        for (int i = 1; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                transposed[i, j] = a[j, i];
            }
        }

        transposed[0, 0] = 1;
        double[] m = Elimination.Solve(transposed, [1, .. new double[n - 1]]);
        double mass = CellVolume(grid) * m.Sum();
        return Array.ConvertAll(m, density => density / mass);
    }

    /// <summary>The u of mean 0 and the λ with Au + λ = L + σF(m). The first equation gives way to u₀ = 0.</summary>
    public (double[] U, double Lambda) Evaluate(double[] m)
    {
        double[] cost = [.. m.Select((density, i) => effort[i] + Coupling(i, density))];
        double lambda = CellVolume(grid) * StationaryDensity().Select((density, i) => density * cost[i]).Sum();

        double[,] pinned = (double[,])a.Clone();
        for (int j = 1; j < m.Length; j++)
        {
            pinned[0, j] = 0;
        }

        double[] u = Elimination.Solve(pinned, [0, .. cost.Skip(1).Select(paid => paid - lambda)]);
        double mean = u.Average();
        return (Array.ConvertAll(u, value => value - mean), lambda);
    }

    private double Coupling(int i, double m) => problem.Strength * problem.Coupling(grid.Point(i), m, km: 0);

    private void Steer(int i, double[] u, double weight)
    {
        List<Side> sides = [];
        for (int k = 0; k < grid.Dimension; k++)
        {
            sides.Add(SideOf(i, k, direction: -1, u));
            sides.Add(SideOf(i, k, direction: 1, u));
        }

        // Where the bound on the speed holds, agents act as they would on a gentler slope.
        Hamiltonian phi = problem.Hamiltonian;
        double s = Math.Sqrt(sides.Sum(side => side.Fall * side.Fall));
        double felt = weight * phi.Slope(s) > problem.MaxSpeed ? phi.InverseSlope(problem.MaxSpeed / weight) : s;
        double speed = weight * phi.Slope(felt);
        effort[i] = (speed * felt) - (weight * phi.Value(felt));

        foreach (Side side in sides)
        {
            double h = grid.Axes[side.Axis].Step;
            double q = s > 0 ? speed * side.Fall / s : 0;
            double rate = (problem.Viscosity / (h * h)) + (q / h);
            a[i, i] += rate;
            a[i, side.Neighbour] -= rate;
            velocity[side.Axis][i] += side.Direction * q;
        }
    }

    private Side SideOf(int i, int k, int direction, double[] u)
    {
        Axis axis = grid.Axes[k];
        int index = grid.Index(i, k);
        int nextIndex = (index + direction + axis.Nodes) % axis.Nodes;
        int neighbour = i + ((nextIndex - index) * grid.Stride(k));
        return new Side(k, direction, neighbour, Fall: Math.Max(u[i] - u[neighbour], 0) / axis.Step);
    }

    private sealed record Side(int Axis, int Direction, int Neighbour, double Fall);
}
