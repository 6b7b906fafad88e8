using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals Reference's Viability: the greatest set of nodes at each of which some control leads back into the set. Only
/// nodes within reach of the box's surface, of the obstacle, or of a node that has just dropped out are looked at.
/// </summary>
internal sealed class Viability
{
    /// <summary>In the units of <see cref="Workers"/>: one step of one control, from the problem itself.</summary>
    private const int StepWork = 64;

    /// <summary>
    /// A listed option takes about this much memory, and <see cref="BytesPerCorner"/> for each corner.
    /// </summary>
    private const int BytesPerOption = 60;

    private const int BytesPerCorner = 16;

    private readonly Mesh mesh;
    private readonly Grid grid;
    private readonly Obstacle? obstacle;
    private readonly bool[] excluded;
    private readonly NodeOptions?[] scratch;

    /// <summary>The nodes outside the obstacle that are not viable.</summary>
    private readonly List<int> doomed = [];

    /// <summary>
    /// The nodes that were found to have no safe step, each with the first control that has not failed when held.
    /// The set only shrinks, so a control that has failed once need not be tried again.
    /// </summary>
    private readonly Dictionary<int, int> holders = [];

    public Viability(Mesh mesh)
    {
        this.mesh = mesh;
        grid = mesh.Grid;
        obstacle = mesh.Scheme.Terrain?.Obstacle;
        excluded = obstacle is null ? new bool[grid.Count] : [.. obstacle.Covered];
        scratch = new NodeOptions?[mesh.Workers.Count];

        bool[] byObstacle = obstacle is null ? new bool[grid.Count] : Widened(obstacle.Touched);
        Shrink(Unsafe(byObstacle));
        List(Irregular(byObstacle));
    }

    /// <summary>The nodes that are not viable; null if there are none.</summary>
    public bool[]? Excluded => obstacle is null && doomed.Count == 0 ? null : excluded;

    /// <summary>The options of the nodes for which the table of feet is not enough; null if there are none.</summary>
    public Option[]?[]? Listed { get; private set; }

    /// <summary>The nodes with held controls, which may read V far away.</summary>
    public int[] Edge { get; private set; } = [];

    private NodeOptions OptionsFor(int worker) =>
        scratch[worker] ??= new NodeOptions(mesh.Scheme, excluded, mesh.Cancellation);

    private bool[] Widened(bool[] marks) => grid.Widened(marks, mesh.Reach, mesh.Cancellation);

    /// <summary>The nodes without a safe step while all but the obstacle's count as viable.</summary>
    private IEnumerable<int> Unsafe(bool[] byObstacle)
    {
        bool[] suspects = [.. byObstacle];
        MarkSurface(suspects);
        int[] nodes = FreeNodes(suspects);
        bool[] isSafe = new bool[nodes.Length];
        mesh.Workers.For(nodes.Length, (long)StepWork * nodes.Length, (worker, first, end) =>
        {
            for (int i = first; i < end; i++)
            {
                isSafe[i] = OptionsFor(worker).HasSafeStep(nodes[i]);
            }
        });
        return nodes.Where((_, i) => !isSafe[i]);
    }

    private int[] FreeNodes(bool[] marks) => [.. Lattice.Marked(marks).Where(node => !mesh.IsFixed[node])];

    /// <summary>Marks the nodes from which a step can leave the box.</summary>
    private void MarkSurface(bool[] marks)
    {
        for (int k = 0; k < grid.Dimension; k++)
        {
            int block = grid.Axes[k].Nodes * grid.Strides[k];
            int depth = Math.Min(mesh.Reach, grid.Axes[k].Nodes) * grid.Strides[k];
            for (int start = 0; start < marks.Length && !grid.Axes[k].Periodic; start += block)
            {
                marks.AsSpan(start, depth).Fill(true);
                marks.AsSpan(start + block - depth, depth).Fill(true);
            }
        }
    }

    /// <summary>A held path may end far away, so the holders are looked at again until none drops out.</summary>
    private void Shrink(IEnumerable<int> unsafeNodes)
    {
        foreach (int node in unsafeNodes)
        {
            holders[node] = 0;
        }

        var open = new Stack<int>();
        bool[] isOpen = holders.Count > 0 ? new bool[grid.Count] : [];
        List<int> around = [];
        int before;
        do
        {
            before = doomed.Count;
            foreach (int holder in holders.Keys)
            {
                Open(holder);
            }

            while (open.TryPop(out int node))
            {
                isOpen[node] = false;
                if (DropsOut(node))
                {
                    grid.ListAround(node, mesh.Reach, around);
                    around.ForEach(Open);
                }
            }
        } while (doomed.Count > before);

        void Open(int node)
        {
            if (!isOpen[node] && !excluded[node] && !mesh.IsFixed[node])
            {
                isOpen[node] = true;
                open.Push(node);
            }
        }
    }

    private bool DropsOut(int node)
    {
        NodeOptions options = OptionsFor(worker: 0);
        if (!holders.TryGetValue(node, out int first) && options.HasSafeStep(node))
        {
            return false;
        }

        if (options.FirstToHold(node, first) is { } control)
        {
            holders[node] = control;
            return false;
        }

        holders.Remove(node);
        excluded[node] = true;
        doomed.Add(node);
        return true;
    }

    /// <summary>The nodes whose options may differ from the table of feet.</summary>
    private int[] Irregular(bool[] byObstacle)
    {
        bool[] irregular = new bool[grid.Count];
        List<int> around = [];
        MarkAll(irregular, FreeNodes(byObstacle).Where(node => MayLoseWeight(node, around)));
        if (mesh.Scheme.Terrain?.NearTarget is { } nearTarget)
        {
            MarkAll(irregular, Lattice.Marked(Widened(nearTarget)));
        }

        if (doomed.Count > 0)
        {
            bool[] isDoomed = new bool[grid.Count];
            MarkAll(isDoomed, doomed);
            MarkAll(irregular, Lattice.Marked(Widened(isDoomed)).Where(node => !isDoomed[node]));
        }

        MarkAll(irregular, holders.Keys);
        return FreeNodes(irregular);
    }

    /// <summary>
    /// A step of at most a cell loses weight only to a neighbour that is hidden, which a thick obstacle seldom makes.
    /// </summary>
    private bool MayLoseWeight(int node, List<int> around)
    {
        if (mesh.Reach > 1)
        {
            return true;
        }

        mesh.Cancellation.ThrowIfCancellationRequested();
        grid.ListAround(node, radius: 1, around);
        return around.Exists(neighbour => obstacle!.Hides(node, neighbour));
    }

    private static void MarkAll(bool[] marks, IEnumerable<int> nodes)
    {
        foreach (int node in nodes)
        {
            marks[node] = true;
        }
    }

    private void List(int[] nodes)
    {
        int controls = mesh.Scheme.Problem.Pairs.Count;
        double optionsPerNode = (double)nodes.Length / grid.Count * controls;
        grid.RequireMemory(
            optionsPerNode * (BytesPerOption + (BytesPerCorner << grid.Dimension)),
            MemoryFactor.Controls(controls)
        );
        var lists = new Option[]?[nodes.Length];
        bool[] isAtEdge = new bool[nodes.Length];
        mesh.Workers.For(nodes.Length, (long)StepWork * controls * nodes.Length, (worker, first, end) =>
        {
            for (int i = first; i < end; i++)
            {
                lists[i] = OptionsFor(worker).List(nodes[i], out isAtEdge[i]);
            }
        });

        for (int i = 0; i < nodes.Length; i++)
        {
            if (lists[i] is not null)
            {
                Listed ??= new Option[]?[grid.Count];
                Listed[nodes[i]] = lists[i];
            }
        }

        Edge = [.. nodes.Where((_, i) => isAtEdge[i])];
    }
}
