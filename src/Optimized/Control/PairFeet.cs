using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Where each pair of controls leads, in cells from its node along each axis. Unlike a <see cref="FootTable"/>, it keeps
/// the pairs' order, so that a search can pick out a few, and it can be filled again for another time. Nodes that differ
/// only along axes that the dynamics ignore share a row.
/// </summary>
internal sealed class PairFeet
{
    /// <summary>In the units of <see cref="Workers"/>: one call of the dynamics.</summary>
    private const long WorkPerFoot = 16;

    /// <summary>A longer step is cut to this many cells, which an int holds and which leave any box.</summary>
    private const double MostCells = 1e9;

    /// <summary>An array's header, and the reference to it.</summary>
    private const int BytesPerRow = 32;

    private readonly Grid grid;
    private readonly Axis[] axes;
    private readonly double[] cellsPerSpeed;

    /// <summary>From a node's indices to its row; 0 along an axis that the dynamics ignore.</summary>
    private readonly int[] rowStrides;

    private readonly double[][] rows;

    /// <param name="problem">Gives the pairs, and the axes that the dynamics depend on.</param>
    /// <param name="grid">The problem's grid, or a coarser one.</param>
    /// <param name="timeStep">Δt.</param>
    /// <param name="otherBytesPerNode">What else the solve needs.</param>
    public PairFeet(
        ControlProblem problem,
        Grid grid,
        double timeStep,
        double otherBytesPerNode = ControlSettings.LeastBytesPerNode
    )
    {
        this.grid = grid;
        axes = [.. grid.Axes];
        cellsPerSpeed = Array.ConvertAll(axes, axis => timeStep / axis.Step);
        rowStrides = new int[grid.Dimension];
        int count = 1;
        for (int k = grid.Dimension - 1; k >= 0; k--)
        {
            if (problem.DynamicsAxes is null || problem.DynamicsAxes.Contains(k))
            {
                rowStrides[k] = count;
                count *= axes[k].Nodes;
            }
        }

        double bytesPerRow = BytesPerRow + ((double)sizeof(double) * grid.Dimension * problem.Pairs.Count);
        BytesPerNode = bytesPerRow * count / grid.Count;
        grid.RequireMemory(otherBytesPerNode + BytesPerNode, MemoryFactor.Controls(problem.Pairs.Count));
        rows = new double[count][];
    }

    public double BytesPerNode { get; }

    /// <summary>No corner is more cells from its node along any axis.</summary>
    public int Reach { get; private set; }

    /// <summary>Evaluates the dynamics of the problem, which may be the first one at another time.</summary>
    public void Fill(ControlProblem problem, Workers workers) =>
        Reach = workers.Reduce(
            rows.Length,
            WorkPerFoot * rows.Length * problem.Pairs.Count,
            (_, first, end) => Fill(problem, first, end, workers.Cancellation),
            Math.Max
        );

    /// <summary>The row of the node with these indices along the axes: for each pair, its cells along each.</summary>
    [MethodImpl(Kernel.Inline)]
    public double[] At(ReadOnlySpan<int> index)
    {
        int row = 0;
        for (int k = 0; k < index.Length; k++)
        {
            row += index[k] * rowStrides.At(k);
        }

        return rows.At(row);
    }

    /// <summary>Round a periodic axis a step takes the shorter way, so that it never comes back to its node.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double Shortened(Axis axis, double cells)
    {
        if (2 * Math.Abs(cells) <= axis.Nodes)
        {
            return cells;
        }

        return axis.Periodic ? Math.IEEERemainder(cells, axis.Nodes) : Math.Clamp(cells, -MostCells, MostCells);
    }

    /// <returns>The reach of these rows.</returns>
    [MethodImpl(Kernel.Hot)]
    private int Fill(ControlProblem problem, int firstRow, int endRow, CancellationToken cancellation)
    {
        int d = axes.Length;
        int pairs = problem.Pairs.Count;
        Span<double> x = stackalloc double[d];
        double longest = 1;
        for (int row = firstRow; row < endRow; row++)
        {
            for (int k = 0; k < d; k++)
            {
                int index = rowStrides[k] == 0 ? 0 : row / rowStrides[k] % axes[k].Nodes;
                x[k] = grid.Coordinates[k].Value[index];
            }

            double[] feet = rows[row] ??= new double[pairs * d];
            for (int pair = 0; pair < pairs; pair++)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<double> foot = feet.AsSpan(pair * d, d);
                problem.Rates(x, pair, foot);
                for (int k = 0; k < d; k++)
                {
                    foot[k] = Shortened(axes[k], FootTable.Snapped(foot[k] * cellsPerSpeed[k]));
                    longest = double.MaxNative(longest, double.MinNative(Math.Abs(foot[k]), axes[k].Nodes));
                }
            }
        }

        return (int)Math.Ceiling(longest);
    }
}
