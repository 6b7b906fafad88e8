using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// One Gauss–Seidel sweep that moves away from the centre of the target along every axis, as fronts mostly do. Where
/// they all do, it solves a minimum-time problem at once. The two sides of the first axis are swept side by side.
/// </summary>
internal sealed class OutwardSweep
{
    private readonly Mesh mesh;
    private readonly int[] centre;

    /// <summary>For each axis, its indices from the centre upwards, and then from the centre downwards.</summary>
    private readonly int[][] orders;

    public OutwardSweep(Mesh mesh)
    {
        this.mesh = mesh;
        centre = Centre(mesh);
        orders = [.. Enumerable.Range(0, centre.Length).Select(Outward)];
    }

    public void Run(double[] v)
    {
        if (centre.Length == 1)
        {
            Sweep(mesh.Search(worker: 0), v, axis: 0, origin: 0);
            return;
        }

        // The planes near the centre go first, and keep each side out of the other's reach.
        bool reachesAcross = mesh.Grid.Axes[0].Periodic || mesh.Edge.Length > 0;
        int reach = reachesAcross ? int.MaxValue : mesh.Reach;
        SweepPlanes(worker: 0, v, distance => Math.Abs(distance) < reach);
        Func<int, bool>[] sides = [distance => distance >= reach, distance => -distance >= reach];
        mesh.Workers.Each(sides.Length, (worker, side) => SweepPlanes(worker, v, sides[side]));
    }

    /// <summary>The mean index of the target's nodes along each axis.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int[] Centre(Mesh mesh)
    {
        long[] sums = new long[mesh.Grid.Dimension];
        long count = 0;
        foreach (int node in mesh.Targets)
        {
            count++;
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += mesh.Grid.Index(node, k);
            }
        }

        return Array.ConvertAll(sums, sum => (int)(sum / count));
    }

    private int[] Outward(int axis)
    {
        IEnumerable<int> upwards = Enumerable.Range(centre[axis], mesh.Grid.Axes[axis].Nodes - centre[axis]);
        IEnumerable<int> downwards = Enumerable.Range(0, centre[axis]).Reverse();
        return [.. upwards, .. downwards];
    }

    /// <summary>Sweeps the planes across the first axis whose signed distance from the centre is chosen.</summary>
    private void SweepPlanes(int worker, double[] v, Func<int, bool> isChosen)
    {
        foreach (int plane in orders[0])
        {
            if (isChosen(plane - centre[0]))
            {
                Sweep(mesh.Search(worker), v, axis: 1, origin: plane * mesh.Grid.Strides[0]);
            }
        }
    }

    /// <summary>Sweeps the nodes that differ from the origin along the axes from <paramref name="axis"/> on.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Sweep(INodeSearch search, double[] v, int axis, int origin)
    {
        if (axis < orders.Length - 1)
        {
            foreach (int index in orders[axis])
            {
                Sweep(search, v, axis + 1, origin + (index * mesh.Grid.Strides[axis]));
            }

            return;
        }

        search.EnterLine(origin);
        bool[] isFixed = mesh.IsFixed;
        foreach (int index in orders[axis])
        {
            int node = origin + index;
            if (!isFixed[node])
            {
                v[node] = search.Relaxed(node, v, v[node]);
            }
        }
    }
}
