using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Gauss–Seidel from above, in all 2ᵈ directions in turn, with each node's equation solved for its own value. A sweep
/// along the characteristics carries the solution right across the grid. Only nodes near one that has moved are visited
/// again. A <i>plane</i> is the nodes with one index along the first axis.
/// </summary>
/// <remarks>Bit 0 of a sweep's <i>directions</i> reverses the last axis, bit 1 the one before, and so on.</remarks>
internal sealed class FastSweeping(Mesh mesh, double tolerance)
{
    /// <summary>
    /// A node's error is at most a few neighbours' ignored moves, so those get this share of the tolerance.
    /// </summary>
    private const double ShareOfTolerance = 0.25;

    /// <summary>Relative: smaller moves are rounding.</summary>
    private const double LeastMove = 16 * Kernel.Roundoff;

    private readonly Grid grid = mesh.Grid;
    private readonly int[] nodes = [.. mesh.Grid.Axes.Select(axis => axis.Nodes)];
    private readonly int reach = mesh.Reach;
    private readonly WaitingNodes waiting = new(mesh);

    /// <summary>
    /// A move below this share of the node's value, plus <see cref="ignoredAmount"/>, wakes no neighbour.
    /// </summary>
    private double ignoredShare = Math.Max(ShareOfTolerance * tolerance, LeastMove) * (1 - mesh.Scheme.Beta);

    private double ignoredAmount;
    private bool[]? skippedInHalves;
    private long visits;
    private int sweeps;
    private bool hasSettled;

    public bool Crawls => visits > (long)Thresholds.SweepsBeforePolicySteps * grid.Count;

    private int Planes => nodes.Length > 1 ? nodes[0] : 1;

    /// <summary>Lowers v, starting with a visit to every node.</summary>
    public void Begin(double[] v)
    {
        waiting.WakeAll();
        SweepUntilSettled(v);
    }

    /// <summary>Lowers v, starting around the nodes at which it is below <paramref name="previous"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Continue(double[] v, double[] previous)
    {
        // The last run settled and yet missed the tolerance, so it ignored too much.
        if (hasSettled)
        {
            ignoredShare *= ShareOfTolerance;
        }

        ignoredAmount = mesh.Scheme.IsTimed ? 0 : ignoredShare * OrdinarySize(v);
        waiting.Clear();
        int length = mesh.Length;
        for (int line = 0; line < mesh.Lines; line++)
        {
            Stretch moved = Stretch.Empty;
            for (int i = 0; i < length; i++)
            {
                int node = (line * length) + i;
                if (HasMoved(previous[node], v[node]))
                {
                    moved = moved.With(i);
                }
            }

            waiting.WakeAround(line, moved);
        }

        SweepUntilSettled(v);
    }

    private void SweepUntilSettled(double[] v)
    {
        hasSettled = false;
        for (int count = 0; count < Thresholds.SweepsPerIteration && !hasSettled; count++)
        {
            // In Gray code order, one axis turns round at a time.
            int directions = sweeps ^ (sweeps >> 1);
            bool hasMoved = IsWorthHalving() ? SweepInHalves(v, directions) : SweepWhole(v, directions);
            hasMoved |= SweepEdge(v);
            hasSettled = !hasMoved;
            sweeps++;
        }
    }

    /// <summary>The largest |value|, unless that is a penalty's.</summary>
    private double OrdinarySize(double[] v)
    {
        double largest = Vectors.Norm(v);
        return OwnSizes.Of(mesh.Scheme, v, largest)?.Floor ?? largest;
    }

    [MethodImpl(Kernel.Inline)]
    private bool HasMoved(double before, double after) =>
        before - after > ignoredAmount + (ignoredShare * Math.Abs(after));

    /// <summary>
    /// A front from a target would have to cross the strip late and correct all behind it, so times are not cut.
    /// </summary>
    private bool IsWorthHalving() =>
        Planes >= Thresholds.LeastReachesToHalve * reach
        && !grid.Axes[0].Periodic
        && !mesh.Scheme.IsTimed
        && Thresholds.MostNodesSweptWhole.IsExceededBy(grid.Count);

    private bool SweepWhole(double[] v, int directions) => Sweep(v, directions, 0, Planes, worker: 0, mesh.IsFixed);

    /// <summary>
    /// Cuts the grid across its first axis into two halves, with a strip between them that keeps each out of the
    /// other's reach. They are swept side by side in mirrored directions, and the strip after them, on any number of
    /// threads.
    /// </summary>
    private bool SweepInHalves(double[] v, int directions)
    {
        int mirrored = directions ^ (1 << (nodes.Length - 1));
        int stripStart = (Planes / 2) - reach;
        int stripEnd = (Planes / 2) + reach;
        skippedInHalves ??= SkippedInHalves();
        bool lowerHasMoved = false;
        bool upperHasMoved = false;
        mesh.Workers.Each(2, SweepHalf);
        bool stripHasMoved = Sweep(v, mirrored, stripStart, stripEnd, worker: 0, mesh.IsFixed);
        stripHasMoved |= Sweep(v, directions, stripStart, stripEnd, worker: 0, mesh.IsFixed);
        return lowerHasMoved || upperHasMoved || stripHasMoved;

        void SweepHalf(int worker, int half)
        {
            if (half == 0)
            {
                lowerHasMoved = Sweep(v, mirrored, 0, stripStart, worker, skippedInHalves);
            }
            else
            {
                upperHasMoved = Sweep(v, directions, stripEnd, Planes, worker, skippedInHalves);
            }
        }
    }

    /// <summary>
    /// The fixed nodes, and those whose held controls could read the other half while it is being written.
    /// </summary>
    private bool[] SkippedInHalves()
    {
        bool[] skipped = mesh.Edge.Length == 0 ? mesh.IsFixed : [.. mesh.IsFixed];
        foreach (int node in mesh.Edge)
        {
            skipped[node] = true;
        }

        return skipped;
    }

    /// <summary>
    /// Held controls read nodes that are out of reach and never wake them, so their nodes get a sweep of their own.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private bool SweepEdge(double[] v)
    {
        INodeSearch search = mesh.Search(worker: 0);
        int[] edge = mesh.Edge;
        bool isForward = int.IsEvenInteger(sweeps);
        bool hasMoved = false;
        for (int count = 0; count < edge.Length; count++)
        {
            int node = edge[isForward ? count : edge.Length - 1 - count];
            double before = v[node];
            v[node] = search.Relaxed(node, v, before);
            if (HasMoved(before, v[node]))
            {
                waiting.WakeAround(node / mesh.Length, Stretch.Empty.With(node % mesh.Length));
                hasMoved = true;
            }
        }

        visits += edge.Length;
        return hasMoved;
    }

    /// <summary>Visits the waiting nodes of some planes.</summary>
    /// <returns>Whether any has moved.</returns>
    [MethodImpl(Kernel.Hot)]
    private bool Sweep(double[] v, int directions, int firstPlane, int endPlane, int worker, bool[] skipped)
    {
        INodeSearch search = mesh.Search(worker);
        int length = mesh.Length;
        int lines = (endPlane - firstPlane) * (mesh.Lines / Planes);
        int step = Kernel.HasBit(directions, 0) ? -1 : 1;
        long visited = 0;
        bool hasMoved = false;
        for (int count = 0; count < lines; count++)
        {
            int line = LineInTurn(count, directions, firstPlane, endPlane);
            Stretch toVisit = waiting.Take(line);
            if (toVisit.IsEmpty)
            {
                continue;
            }

            search.EnterLine(line * length);
            Stretch moved = Stretch.Empty;
            for (int i = step > 0 ? toVisit.First : toVisit.Last; toVisit.Contains(i); i += step)
            {
                visited++;
                int node = (line * length) + i;
                if (skipped.At(node))
                {
                    continue;
                }

                double before = v.At(node);
                double after = search.Relaxed(node, v, before);
                v.At(node) = after;
                if (HasMoved(before, after))
                {
                    moved = moved.With(i);
                    toVisit = toVisit.WithAround(new Stretch(i, i), reach, length);
                }
            }

            hasMoved |= !moved.IsEmpty;
            waiting.WakeAround(line, moved);
        }

        Interlocked.Add(ref visits, visited);
        return hasMoved;
    }

    /// <summary>The line that a sweep of some planes comes to after so many others.</summary>
    [MethodImpl(Kernel.Inline)]
    private int LineInTurn(int count, int directions, int firstPlane, int endPlane)
    {
        int lastAxis = nodes.Length - 1;
        int line = 0;
        for (int k = lastAxis - 1; k >= 0; k--)
        {
            int start = k == 0 ? firstPlane : 0;
            int end = k == 0 ? endPlane : nodes[k];
            int passed = count % nodes[k];
            int index = Kernel.HasBit(directions, lastAxis - k) ? end - 1 - passed : start + passed;
            line += index * (grid.Strides[k] / mesh.Length);
            count /= nodes[k];
        }

        return line;
    }
}
