using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Equals Reference's <c>WeightedPoints</c>. The weights are small whole numbers, so each has a circular list of its
/// own, and every operation takes constant time.
/// </summary>
internal sealed class BucketQueue
{
    /// <summary>The weight of a point that has been removed.</summary>
    private const int Gone = -1;

    /// <summary>The points come first, then the head of each weight's list.</summary>
    private readonly Link[] links;

    private readonly int n;

    /// <summary>No point is heavier.</summary>
    private int top;

    /// <summary>Point i starts with the weight start[i + 1] − start[i], which may at most double.</summary>
    [MethodImpl(Kernel.Hot)]
    public BucketQueue(int n, int[] start)
    {
        this.n = n;
        for (int i = 0; i < n; i++)
        {
            top = Math.Max(top, start[i + 1] - start[i]);
        }

        links = GC.AllocateUninitializedArray<Link>(n + (2 * top) + 1);
        for (int head = n; head < links.Length; head++)
        {
            links[head] = new Link(Next: head, Previous: head, Weight: 0);
        }

        for (int i = 0; i < n; i++)
        {
            Append(i, start[i + 1] - start[i]);
        }
    }

    /// <summary>False once no point has a positive weight.</summary>
    [MethodImpl(Kernel.Inline)]
    public bool TryTakeBest(out int point)
    {
        while (top > 0 && links[Head(top)].Next == Head(top))
        {
            top--;
        }

        point = links[Head(top)].Next;
        return top > 0 && Remove(point);
    }

    /// <returns>Whether the point was still there.</returns>
    [MethodImpl(Kernel.Inline)]
    public bool Remove(int point)
    {
        Link link = links.At(point);
        if (link.Weight == Gone)
        {
            return false;
        }

        links.At(link.Previous).Next = link.Next;
        links.At(link.Next).Previous = link.Previous;
        links.At(point).Weight = Gone;
        return true;
    }

    [MethodImpl(Kernel.Inline)]
    public void Reweigh(int point, int change)
    {
        int weight = links.At(point).Weight;
        if (Remove(point))
        {
            Append(point, weight + change);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private int Head(int weight) => n + weight;

    [MethodImpl(Kernel.Inline)]
    private void Append(int point, int weight)
    {
        int head = Head(weight);
        int last = links[head].Previous;
        links.At(point) = new Link(Next: head, Previous: last, weight);
        links.At(last).Next = point;
        links.At(head).Previous = point;
        top = Math.Max(top, weight);
    }

    private record struct Link(int Next, int Previous, int Weight);
}
