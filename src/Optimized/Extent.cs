using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized;

/// <summary>The least and the greatest of some numbers, none of which is NaN.</summary>
internal readonly record struct Extent(double Least, double Greatest)
{
    public static Extent Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Span => Greatest - Least;

    public double Middle => (Least + Greatest) / 2;

    public double Norm => Math.Max(-Least, Greatest);

    public static Extent Union(Extent a, Extent b) => a.With(b.Least, b.Greatest);

    [MethodImpl(Kernel.Inline)]
    public Extent With(double x) => With(x, x);

    [MethodImpl(Kernel.Inline)]
    public Extent With(double low, double high) => new(double.MinNative(Least, low), double.MaxNative(Greatest, high));
}
