using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Numbers the rows of a table of feet. Nodes that differ only along axes that the dynamics ignore share a row.
/// </summary>
internal readonly struct SharedRows
{
    private readonly Grid grid;

    /// <summary>From a node's indices to its row; 0 along an axis that the dynamics ignore.</summary>
    private readonly int[] strides;

    public SharedRows(ControlProblem problem, Grid grid)
    {
        this.grid = grid;
        strides = new int[grid.Dimension];
        Count = 1;
        for (int k = grid.Dimension - 1; k >= 0; k--)
        {
            if (problem.DynamicsAxes is null || problem.DynamicsAxes.Contains(k))
            {
                strides[k] = Count;
                Count *= grid.Axes[k].Nodes;
            }
        }
    }

    public int Count { get; }

    /// <summary>The row of the node with these indices along the axes.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Of(ReadOnlySpan<int> index)
    {
        int row = 0;
        for (int k = 0; k < index.Length; k++)
        {
            row += index[k] * strides.At(k);
        }

        return row;
    }

    /// <summary>Writes the coordinates of the first node of a row.</summary>
    public void Locate(int row, Span<double> x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            int index = strides[k] == 0 ? 0 : row / strides[k] % grid.Axes[k].Nodes;
            x[k] = grid.Coordinates[k].Value[index];
        }
    }
}
