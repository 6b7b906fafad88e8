using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The minimization where some nodes have their options written out: at the edge of the viable set, by a thin obstacle,
/// and within a long step of the target. There a choice is an index into the list. Other nodes go to the tuned search.
/// </summary>
internal sealed class ListedSearch(Mesh mesh, Option[]?[] listed, INodeSearch tuned) : INodeSearch
{
    /// <summary>Where the state must stay inside, leaving is no choice.</summary>
    private readonly double leaving = mesh.Scheme.IsTimed ? Scheme.Never : double.PositiveInfinity;

    public void EnterLine(int origin) => tuned.EnterLine(origin);

    [MethodImpl(Kernel.Hot)]
    public double Best(int node, double[] v, double bound, out int choice)
    {
        if (listed[node] is not { } options)
        {
            return tuned.Best(node, v, bound, out choice);
        }

        mesh.Cancellation.ThrowIfCancellationRequested();
        double best = Math.Min(bound, leaving);
        choice = INodeSearch.Leaves;
        for (int i = 0; i < options.Length; i++)
        {
            double value = options[i].Value(v);
            if (value < best)
            {
                best = value;
                choice = i;
            }
        }

        return mesh.Scheme.Stored(best);
    }

    [MethodImpl(Kernel.Hot)]
    public double Relaxed(int node, double[] v, double bound)
    {
        if (listed[node] is not { } options)
        {
            return tuned.Relaxed(node, v, bound);
        }

        mesh.Cancellation.ThrowIfCancellationRequested();
        double best = Math.Min(bound, leaving);
        foreach (Option option in options)
        {
            best = double.MinNative(best, option.SolvedFor(node, v));
        }

        return mesh.Scheme.Stored(best);
    }

    public Stencil? StencilOf(int node, int choice, Span<int> corners, Span<double> weights)
    {
        if (choice == INodeSearch.Leaves || listed[node] is not { } options)
        {
            return tuned.StencilOf(node, choice, corners, weights);
        }

        mesh.Cancellation.ThrowIfCancellationRequested();
        return options[choice].Write(corners, weights);
    }

    public bool IsInner(int node) => tuned.IsInner(node);

    public int Choices(int node) => listed[node]?.Length ?? tuned.Choices(node);

    public int ControlOf(int node, int choice) => listed[node]?[choice].Control ?? tuned.ControlOf(node, choice);
}
