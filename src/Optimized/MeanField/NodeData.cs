using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// What depends on the node alone, tabulated once in flat arrays. Making it checks all of the game's functions at the
/// uniform density.
/// </summary>
internal sealed class NodeData
{
    /// <summary>The costs are probed at the uniform density, and at this multiple of it.</summary>
    private const double ProbeFactor = 1.001;

    private readonly MeanFieldProblem problem;
    private readonly Grid grid;
    private readonly CancellationToken cancellation;

    /// <exception cref="InvalidInputException">A number or a function of the problem is unusable.</exception>
    public NodeData(MeanFieldProblem problem, CancellationToken cancellation)
    {
        problem.Validate();
        this.problem = problem;
        this.cancellation = cancellation;
        grid = problem.Grid;
        CellVolume = grid.Axes[0].Step * (grid.Dimension > 1 ? grid.Axes[1].Step : 1);
        UniformDensity = 1 / (CellVolume * grid.Count);
        Points = Spread(Coordinates);
        KernelWeights = problem.Kernel is null ? null : SampleKernel();
        InitialDensity = problem.Horizon is null ? [] : SampleInitialDensity();
        ProbeCosts();
    }

    public double CellVolume { get; }

    public double UniformDensity { get; }

    /// <summary>The coordinates of one node after the other.</summary>
    public double[] Points { get; }

    /// <summary>The kernel at each node's offset from node 0, times the volume of a cell.</summary>
    public double[]? KernelWeights { get; }

    /// <summary>m at time 0, of mass 1. It is empty in the ergodic game.</summary>
    public double[] InitialDensity { get; }

    /// <summary>
    /// The most that a thousandth of the density does to the costs. Values that cancel to less are measured against it.
    /// </summary>
    public double LeastScale { get; private set; } = Kernel.Tiny;

    /// <summary>What the whole density would do to the costs at that rate.</summary>
    public double CrowdingCost => LeastScale / (ProbeFactor - 1);

    /// <summary>Whether σF falls anywhere as the uniform density rises.</summary>
    public bool CouplingFalls { get; private set; }

    private static double[] Coordinates(Axis axis)
    {
        double[] coordinates = new double[axis.Nodes];
        for (int index = 0; index < axis.Nodes; index++)
        {
            coordinates[index] = axis[index];
        }

        return coordinates;
    }

    /// <summary>0, h, 2h, … up to half the period, and then …, −2h, −h.</summary>
    private static double[] Offsets(Axis axis)
    {
        double[] offsets = new double[axis.Nodes];
        for (int index = 0; index <= axis.Nodes / 2; index++)
        {
            offsets[(axis.Nodes - index) % axis.Nodes] = axis.Step * -index;
            offsets[index] = axis.Step * index;
        }

        return offsets;
    }

    /// <summary>A vector for each node, whose component on each axis depends on the node's index there alone.</summary>
    private double[] Spread(Func<Axis, double[]> alongAxis)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] vectors = new double[grid.Count * grid.Dimension];
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            double[] components = alongAxis(grid.Axes[axis]);
            for (int node = 0; node < grid.Count; node++)
            {
                cancellation.ThrowIfCancellationRequested();
                vectors[(node * grid.Dimension) + axis] = components[grid.Index(node, axis)];
            }
        }

        return vectors;
    }

    private ReadOnlySpan<double> VectorAt(double[] vectors, int node)
    {
        cancellation.ThrowIfCancellationRequested();
        return vectors.AsSpan(node * grid.Dimension, grid.Dimension);
    }

    private double[] SampleKernel()
    {
        double[] offsets = Spread(Offsets);
        double[] weights = new double[grid.Count];
        for (int node = 0; node < weights.Length; node++)
        {
            weights[node] = CellVolume * problem.CheckedKernel(VectorAt(offsets, node));
        }

        return weights;
    }

    private double[] SampleInitialDensity()
    {
        double[] density = new double[grid.Count];
        double sum = 0;
        for (int node = 0; node < density.Length; node++)
        {
            density[node] = problem.CheckedInitialDensity(VectorAt(Points, node));
            sum += density[node];
        }

        CheckedFunctions.RequireInitialMass(sum);
        for (int node = 0; node < density.Length; node++)
        {
            density[node] = density[node] / sum / CellVolume;
        }

        return density;
    }

    private void ProbeCosts()
    {
        double m = UniformDensity;
        double km = m * (KernelWeights?.Sum() ?? 0);
        double moreM = ProbeFactor * m;
        double moreKm = ProbeFactor * km;
        for (int node = 0; node < grid.Count; node++)
        {
            ReadOnlySpan<double> x = VectorAt(Points, node);
            problem.RequirePositiveWeight(x, m);
            double coupling = problem.CheckedCoupling(x, m, km);
            double rise = problem.Strength * (problem.Coupling(x, moreM, moreKm) - coupling);
            CouplingFalls |= rise < 0;

            double change = Math.Abs(rise);
            if (problem.Horizon is { } horizon)
            {
                double terminalCost = problem.CheckedTerminalCost(x, m, km);
                change += Math.Abs(horizon.TerminalCost(x, moreM, moreKm) - terminalCost);
            }

            if (change > LeastScale)
            {
                LeastScale = change;
            }
        }
    }
}
