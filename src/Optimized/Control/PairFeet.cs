using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Where each pair of controls leads, in cells from its node along each axis. Unlike a <see cref="FootTable"/>, it
/// keeps the pairs' order, so that a search can pick out a few, and it can be filled again for another time.
/// </summary>
internal sealed class PairFeet
{
    /// <summary>In the units of <see cref="Workers"/>: one call of the dynamics.</summary>
    private const long WorkPerFoot = 16;

    /// <summary>A longer step is cut to this many cells, which an int holds and which leave any box.</summary>
    private const double MostCells = 1e9;

    /// <summary>An array's header, and the reference to it.</summary>
    private const int BytesPerRow = 32;

    private readonly Axis[] axes;
    private readonly double[] cellsPerSpeed;
    private readonly SharedRows numbers;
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
        axes = [.. grid.Axes];
        cellsPerSpeed = Array.ConvertAll(axes, axis => timeStep / axis.Step);
        numbers = new SharedRows(problem, grid);
        int count = numbers.Count;
        int slots = FootRow.InWholeBlocks(problem.Pairs.Count);
        double bytesPerRow = BytesPerRow + ((double)sizeof(double) * grid.Dimension * slots);
        BytesPerNode = bytesPerRow * count / grid.Count;
        grid.RequireMemory(otherBytesPerNode + BytesPerNode, MemoryFactor.Controls(problem.Pairs.Count));
        rows = new double[count][];
    }

    public double BytesPerNode { get; }

    /// <summary>No corner is more cells from its node along any axis.</summary>
    public int Reach { get; private set; }

    /// <summary>
    /// Where a row has a pair's cells along an axis. For each block of four pairs it has a vector for each axis, and
    /// the last block is filled up with the last pair.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public static int Place(int pair, int axis, int dimension)
    {
        int lane = pair & (FootRow.Lanes - 1);
        return ((pair - lane) * dimension) + (axis * FootRow.Lanes) + lane;
    }

    /// <summary>Evaluates the dynamics of the problem, which may be the first one at another time.</summary>
    public void Fill(ControlProblem problem, Workers workers) =>
        Reach = workers.Reduce(
            rows.Length,
            WorkPerFoot * rows.Length * problem.Pairs.Count,
            (_, first, end) => Fill(problem, first, end, workers.Cancellation),
            Math.Max
        );

    /// <summary>The row of the node with these indices along the axes.</summary>
    [MethodImpl(Kernel.Inline)]
    public double[] At(ReadOnlySpan<int> index) => rows.At(numbers.Of(index));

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
        int slots = FootRow.InWholeBlocks(pairs);
        Span<double> x = stackalloc double[d];
        Span<double> rate = stackalloc double[d];
        double longest = 1;
        for (int row = firstRow; row < endRow; row++)
        {
            numbers.Locate(row, x);
            double[] feet = rows[row] ??= new double[slots * d];
            for (int slot = 0; slot < slots; slot++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (slot < pairs)
                {
                    problem.Rates(x, slot, rate);
                }

                for (int k = 0; k < d; k++)
                {
                    double cells = Shortened(axes[k], FootTable.Snapped(rate[k] * cellsPerSpeed[k]));
                    feet[Place(slot, k, d)] = cells;
                    longest = double.MaxNative(longest, double.MinNative(Math.Abs(cells), axes[k].Nodes));
                }
            }
        }

        return (int)Math.Ceiling(longest);
    }
}
