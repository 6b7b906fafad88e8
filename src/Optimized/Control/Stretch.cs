using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>The nodes of a line from one index to another, both included.</summary>
internal readonly record struct Stretch(int First, int Last)
{
    public static Stretch Empty => new(int.MaxValue, int.MinValue);

    public bool IsEmpty => Last < First;

    [MethodImpl(Kernel.Inline)]
    public bool Contains(int i) => i >= First && i <= Last;

    [MethodImpl(Kernel.Inline)]
    public Stretch With(int i) => new(Math.Min(First, i), Math.Max(Last, i));

    /// <summary>
    /// The least stretch that also covers the nodes within reach of another, on a line of this length.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public Stretch WithAround(Stretch other, int reach, int length)
    {
        int first = Math.Max(0, other.First - reach);
        int last = Math.Min(length - 1, other.Last + reach);
        return new Stretch(Math.Min(First, first), Math.Max(Last, last));
    }
}
