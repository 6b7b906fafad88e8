using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Where each control leads, in cells from its node. Nodes that differ only along axes that the dynamics ignore share a
/// <see cref="FootRow"/>, so dynamics that are the same everywhere are evaluated once.
/// </summary>
internal sealed class FootTable
{
    /// <summary>In the units of <see cref="Workers"/>: one call of the dynamics, and packing its result.</summary>
    private const long WorkPerFoot = 32;

    /// <summary>A row's two arrays and its groups' records, roughly.</summary>
    private const int BytesPerRow = 200;

    /// <summary>The slots that fill up blocks, in a row of four groups.</summary>
    private const int SpareSlots = 12;

    private readonly Scheme scheme;
    private readonly SharedRows numbers;
    private readonly FootRow[] rows;

    public FootTable(Scheme scheme, Workers workers)
    {
        this.scheme = scheme;
        Grid grid = scheme.Grid;
        numbers = new SharedRows(scheme.Problem, grid);
        int count = numbers.Count;
        int controls = scheme.Problem.Controls.Count;
        int bytesPerSlot = sizeof(int) + (sizeof(double) * grid.Dimension);
        double rowsPerNode = (double)count / grid.Count;
        grid.RequireMemory(
            ControlSettings.LeastBytesPerNode
                + (rowsPerNode * (BytesPerRow + ((controls + SpareSlots) * bytesPerSlot))),
            MemoryFactor.Controls(controls)
        );
        rows = new FootRow[count];
        Reach = workers.Reduce(
            count,
            WorkPerFoot * count * controls,
            (_, first, end) => Build(first, end, workers.Cancellation),
            Math.Max
        );
    }

    /// <summary>No corner is more cells from its node along any axis.</summary>
    public int Reach { get; }

    /// <summary>A number of cells, made whole if only rounding keeps it from being so.</summary>
    [MethodImpl(Kernel.Inline)]
    public static double Snapped(double cells)
    {
        double whole = Math.Round(cells);
        return Math.Abs(cells - whole) < Box.Snap ? whole : cells;
    }

    /// <summary>The row of the node with these indices along the axes.</summary>
    [MethodImpl(Kernel.Inline)]
    public ref readonly FootRow At(ReadOnlySpan<int> index) => ref rows.At(numbers.Of(index));

    /// <returns>The reach of these rows.</returns>
    [MethodImpl(Kernel.Hot)]
    private int Build(int firstRow, int endRow, CancellationToken cancellation)
    {
        Grid grid = scheme.Grid;
        var builder = new FootRowBuilder(scheme, cancellation);
        double[] x = new double[grid.Dimension];
        for (int row = firstRow; row < endRow; row++)
        {
            numbers.Locate(row, x);
            rows[row] = builder.RowAt(x);
        }

        return builder.Reach;
    }
}
