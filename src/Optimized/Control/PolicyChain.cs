using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.Control;

/// <summary>The linear system (2.13) of a policy, V = costs + βP·V, assembled in parallel.</summary>
/// <param name="Matrix">βP, or I − βP.</param>
/// <param name="Costs">Δt·g of each node's choice, or the value that is given there or outside the box.</param>
internal readonly record struct PolicyChain(CsrMatrix Matrix, double[] Costs)
{
    /// <summary>In the units of <see cref="Workers"/>.</summary>
    private const long WorkPerRow = 32;

    /// <summary>The matrix and the solve with it take about this, and <see cref="BytesPerEntry"/>.</summary>
    private const int BytesPerRow = 80;

    private const int BytesPerEntry = 30;

    /// <summary>The chain with the matrix βP.</summary>
    public static PolicyChain Of(Mesh mesh, int[] policy) => Assemble(mesh, policy, asSystem: false);

    /// <summary>The chain with the matrix I − βP, whose rows are sorted.</summary>
    public static PolicyChain AsSystem(Mesh mesh, int[] policy) => Assemble(mesh, policy, asSystem: true);

    private static int LongestRow(Mesh mesh) => (1 << mesh.Grid.Dimension) + 1;

    private static PolicyChain Assemble(Mesh mesh, int[] policy, bool asSystem)
    {
        int count = policy.Length;
        double[] costs = new double[count];
        mesh.Grid.RequireMemory(BytesPerRow + (BytesPerEntry * LongestRow(mesh)));
        int mostEntries = checked(LongestRow(mesh) * count);
        return new PolicyChain(
            CsrMatrix.Assemble(count, WorkPerRow * count, mostEntries, mesh.Workers, AddRows),
            costs
        );

        [MethodImpl(Kernel.Hot)]
        void AddRows(int worker, int first, int end, RowBuffer rows)
        {
            INodeSearch search = mesh.Search(worker);
            Span<int> corners = stackalloc int[LongestRow(mesh)];
            Span<double> weights = stackalloc double[corners.Length];
            for (int node = first; node < end; node++)
            {
                mesh.Cancellation.ThrowIfCancellationRequested();
                if (node == first || node % mesh.Length == 0)
                {
                    search.EnterLine(node - (node % mesh.Length));
                }

                Stencil row = RowOf(mesh, search, node, policy[node], corners, weights);
                costs[node] = row.Cost;
                int length = asSystem ? SubtractFromIdentity(node, corners, weights, row.Count) : row.Count;
                weights[..length].CopyTo(rows.AddRow(corners[..length]));
            }
        }
    }

    /// <summary>A choice whose foot is outside the box counts as leaving it in the cheapest way.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Stencil RowOf(
        Mesh mesh,
        INodeSearch search,
        int node,
        int choice,
        Span<int> corners,
        Span<double> weights
    )
    {
        if (mesh.IsFixed[node])
        {
            return new Stencil(Count: 0, mesh.Given[node]);
        }

        return search.StencilOf(node, choice, corners, weights) ?? new Stencil(Count: 0, mesh.ValueOfLeaving(node));
    }

    /// <returns>The new length of the row.</returns>
    private static int SubtractFromIdentity(int node, Span<int> corners, Span<double> weights, int count)
    {
        if (!corners[..count].Contains(node))
        {
            corners[count] = node;
            weights[count] = 0;
            count++;
        }

        for (int c = 0; c < count; c++)
        {
            weights[c] = Kernel.Indicator(corners[c] == node) - weights[c];
        }

        corners[..count].Sort(weights[..count]);
        return count;
    }
}
