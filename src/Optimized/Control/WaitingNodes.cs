using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>For each line, the stretch that is waiting for a visit because a node within its reach has moved.</summary>
internal sealed class WaitingNodes(Mesh mesh)
{
    private readonly Grid grid = mesh.Grid;
    private readonly int[] nodes = [.. mesh.Grid.Axes.Select(axis => axis.Nodes)];
    private readonly int reach = mesh.Reach;
    private readonly Stretch[] waiting = new Stretch[mesh.Lines];

    private Stretch WholeLine => new(0, mesh.Length - 1);

    public void WakeAll() => Array.Fill(waiting, WholeLine);

    public void Clear() => Array.Fill(waiting, Stretch.Empty);

    /// <summary>A line's stretch, which then waits no longer.</summary>
    [MethodImpl(Kernel.Inline)]
    public Stretch Take(int line)
    {
        Stretch stretch = waiting[line];
        if (!stretch.IsEmpty)
        {
            waiting[line] = Stretch.Empty;
        }

        return stretch;
    }

    /// <summary>Wakes all nodes within reach of those that have moved on a line.</summary>
    [MethodImpl(Kernel.Inline)]
    public void WakeAround(int line, Stretch moved)
    {
        if (!moved.IsEmpty)
        {
            Wake(line, k: 0, moved);
        }
    }

    /// <summary>Takes the axes from <paramref name="k"/> on.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Wake(int line, int k, Stretch moved)
    {
        bool isPeriodic = grid.Axes[k].Periodic;
        if (k == nodes.Length - 1)
        {
            bool goesRound = isPeriodic && (moved.First < reach || moved.Last + reach >= nodes[k]);
            waiting[line] = goesRound ? WholeLine : waiting[line].WithAround(moved, reach, nodes[k]);
            return;
        }

        mesh.Cancellation.ThrowIfCancellationRequested();
        int stride = grid.Strides[k] / mesh.Length;
        int own = line / stride % nodes[k];
        for (int i = own - reach; i <= own + reach; i++)
        {
            if (isPeriodic || (i >= 0 && i < nodes[k]))
            {
                Wake(line + ((Kernel.Wrapped(i, nodes[k]) - own) * stride), k + 1, moved);
            }
        }
    }
}
