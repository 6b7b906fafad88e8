using MathNet.Numerics.LinearAlgebra;
using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// The laws' own account of a discrete mean field game, which uses neither engine: each agent is a Markov chain on the
/// nodes, in continuous time, and everything is dense.
/// </summary>
/// <remarks>
/// An agent jumps to each neighbour at the rate ε/h² + qⱼ/h, where it chooses the speeds qⱼ ≥ 0. With the chain's
/// generator Q and its cost c per unit of time, an implicit Euler step of an equilibrium is
/// (uₜ − uₜ₊₁)/Δt + λ = Quₜ + c and (mₜ₊₁ − mₜ)/Δt = Qᵀmₜ₊₁.
/// </remarks>
internal sealed class MeanFieldChain(MeanFieldProblem problem, MeanFieldProfile profile)
{
    /// <summary>Howard's steps shrink quadratically, so that after one this short only rounding is left.</summary>
    private const double SettledStep = 1e-9;

    private const int MostHowardSteps = 100;

    private readonly Grid grid = problem.Grid;

    public static double CellVolume(Grid grid) => grid.Axes.Aggregate(1.0, (volume, axis) => volume * axis.Step);

    /// <summary>The two neighbours of a node on each axis, and how far they are.</summary>
    public static IEnumerable<(int Node, double Distance)> Neighbours(Grid grid, int node)
    {
        for (int k = 0; k < grid.Dimension; k++)
        {
            Axis axis = grid.Axes[k];
            int index = grid.Index(node, k);
            foreach (int beside in new[] { (index + axis.Nodes - 1) % axis.Nodes, (index + 1) % axis.Nodes })
            {
                yield return (node + ((beside - index) * grid.Strides[k]), axis.Step);
            }
        }
    }

    /// <summary>The length of the upwind gradient: of the descents from a node towards its lower neighbours.</summary>
    public static double Steepness(Grid grid, IList<double> u, int node) =>
        Math.Sqrt(Neighbours(grid, node).Sum(side => Math.Pow(Descent(u, node, side.Node, side.Distance), 2)));

    /// <summary>Left minus right side of both equations, for agents who play their best against u.</summary>
    public MeanFieldRows Residuals(MeanFieldUnknowns unknowns)
    {
        Vector<double>[] u = ByTime(unknowns.U);
        Vector<double>[] m = ByTime(unknowns.M);
        List<double> hjb = [];
        List<double> fokkerPlanck = [];
        for (int t = 0; t < u.Length; t++)
        {
            (Matrix<double> generator, Vector<double> cost) = BestPlay(u[t], m[t]);
            Vector<double> ofValue = unknowns.Lambda - (generator * u[t]) - cost;
            Vector<double> ofDensity = -generator.TransposeThisAndMultiply(m[t]);
            if (problem.Horizon is { } horizon)
            {
                double timeStep = horizon.Length / horizon.Steps;
                Vector<double> later = t + 1 < u.Length ? u[t + 1] : Tabulate(horizon.TerminalCost, m[t]);
                Vector<double> earlier = t > 0 ? m[t - 1] : InitialDensity(horizon);
                ofValue += (u[t] - later) / timeStep;
                ofDensity += (m[t] - earlier) / timeStep;
            }

            hjb.AddRange(ofValue);
            fokkerPlanck.AddRange(ofDensity);
        }

        return new MeanFieldRows([.. hjb], [.. fokkerPlanck]);
    }

    /// <summary>
    /// The least that one agent can pay against a crowd: per unit of time, or in all from the initial density.
    /// </summary>
    /// <param name="crowd">m₁ … m_S.</param>
    public double CostOfBestResponse(double[] crowd)
    {
        Vector<double>[] m = ByTime(crowd);
        if (problem.Horizon is not { } horizon)
        {
            return BestErgodicConstant(m[0]);
        }

        Vector<double> u = Tabulate(horizon.TerminalCost, m[^1]);
        for (int t = m.Length - 1; t >= 0; t--)
        {
            u = BestEarlierValues(u, m[t], horizon.Length / horizon.Steps);
        }

        return CellVolume(grid) * u.DotProduct(InitialDensity(horizon));
    }

    private static double Descent(IList<double> u, int from, int to, double distance) =>
        Math.Max(0, u[from] - u[to]) / distance;

    /// <summary>Howard's algorithm: evaluates the best play against the last values, until they settle.</summary>
    private static Vector<double> Settle(Vector<double> values, Func<Vector<double>, Vector<double>> evaluateBestPlay)
    {
        for (int n = 0; n < MostHowardSteps; n++)
        {
            Vector<double> before = values;
            values = evaluateBestPlay(before);
            if (values.Minus(before).Norm() <= SettledStep)
            {
                return values;
            }
        }

        throw new InvalidOperationException("The law's own best response did not settle.");
    }

    /// <summary>Solves u − Δt(Qu + c) = later.</summary>
    private Vector<double> BestEarlierValues(Vector<double> later, Vector<double> m, double timeStep)
    {
        return Settle(later, Evaluate);

        Vector<double> Evaluate(Vector<double> u)
        {
            (Matrix<double> generator, Vector<double> cost) = BestPlay(u, m);
            Matrix<double> step = Matrix<double>.Build.DenseIdentity(grid.Count) - (timeStep * generator);
            return step.Solve(later + (timeStep * cost));
        }
    }

    /// <summary>
    /// Solves λ − Qu = c. Since u is free to take a constant, it is 0 at node 0, and λ takes that place.
    /// </summary>
    private double BestErgodicConstant(Vector<double> m)
    {
        const int PlaceOfLambda = 0;
        return Settle(Vector<double>.Build.Dense(grid.Count), Evaluate)[PlaceOfLambda];

        Vector<double> Evaluate(Vector<double> unknowns)
        {
            Vector<double> u = unknowns.Clone();
            u[PlaceOfLambda] = 0;
            (Matrix<double> generator, Vector<double> cost) = BestPlay(u, m);
            Matrix<double> system = -generator;
            system.SetColumn(PlaceOfLambda, Vector<double>.Build.Dense(grid.Count, 1));
            return system.Solve(cost);
        }
    }

    /// <summary>An agent does best to move straight downhill, at the speed wφ′ of the steepness, or at R.</summary>
    private (Matrix<double> Generator, Vector<double> Cost) BestPlay(Vector<double> u, Vector<double> m)
    {
        Matrix<double> generator = Matrix<double>.Build.Dense(grid.Count, grid.Count);
        Vector<double> cost = problem.Strength * Tabulate(problem.Coupling, m);
        for (int node = 0; node < grid.Count; node++)
        {
            double w = problem.Weight(grid.Point(node), m[node]);
            double steepness = Steepness(grid, u, node);
            double speed = Math.Min(problem.MaxSpeed, w * profile.Slope(steepness));
            cost[node] += w * profile.Lagrangian(speed / w);
            foreach ((int neighbour, double h) in Neighbours(grid, node))
            {
                double q = steepness > 0 ? speed * Descent(u, node, neighbour, h) / steepness : 0;
                double rate = (problem.Viscosity / (h * h)) + (q / h);
                generator[node, neighbour] += rate;
                generator[node, node] -= rate;
            }
        }

        return (generator, cost);
    }

    private Vector<double> Tabulate(CrowdCost cost, Vector<double> m) =>
        Vector<double>.Build.Dense(grid.Count, node => cost(grid.Point(node), m[node], Convolved(m, node)));

    /// <summary>∫ K(x − y) m(y) dy, at the x of one node.</summary>
    private double Convolved(Vector<double> m, int node)
    {
        if (problem.Kernel is not { } kernel)
        {
            return 0;
        }

        double sum = 0;
        double[] offset = new double[grid.Dimension];
        for (int other = 0; other < grid.Count; other++)
        {
            for (int k = 0; k < offset.Length; k++)
            {
                Axis axis = grid.Axes[k];
                int cellsAhead = (grid.Index(node, k) - grid.Index(other, k) + axis.Nodes) % axis.Nodes;
                int cellsBehind = axis.Nodes - cellsAhead;
                offset[k] = axis.Step * (cellsAhead <= cellsBehind ? cellsAhead : -cellsBehind);
            }

            sum += kernel(offset) * m[other];
        }

        return CellVolume(grid) * sum;
    }

    private Vector<double> InitialDensity(Horizon horizon)
    {
        Vector<double> density = Vector<double>.Build.Dense(grid.Tabulate(horizon.InitialDensity));
        return density / (CellVolume(grid) * density.Sum());
    }

    private Vector<double>[] ByTime(double[] entries) =>
        [.. entries.Chunk(grid.Count).Select(Vector<double>.Build.DenseOfArray)];
}
