using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized;

/// <summary>The least and the greatest of some numbers, none of which is NaN.</summary>
internal readonly record struct Extent(double Least, double Greatest)
{
    /// <summary>The extent of no numbers.</summary>
    public static Extent Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Span => Greatest - Least;

    public double Middle => (Least + Greatest) / 2;

    /// <summary>The greatest absolute value.</summary>
    public double Norm => Math.Max(-Least, Greatest);

    public static Extent Union(Extent a, Extent b) => a.With(b.Least, b.Greatest);

    /// <summary>The extent with one more number.</summary>
    [MethodImpl(Kernel.Inline)]
    public Extent With(double x) => With(x, x);

    /// <summary>
    /// The extent with one more interval. Without NaN, the processor's own minimum and maximum are right.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public Extent With(double low, double high) => new(double.MinNative(Least, low), double.MaxNative(Greatest, high));
}
