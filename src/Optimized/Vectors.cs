using System.Numerics;
using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized;

/// <summary>
/// Reductions over whole vectors. They always start at the first element: a library routine that first aligns its
/// pointer would add in an order that depends on where the array lies, and no two runs would give the same bits.
/// </summary>
internal static class Vectors
{
    private interface IReduction
    {
        static abstract Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b);
    }

    /// <summary>max |aᵢ|, or NaN if there is one.</summary>
    public static double Norm(ReadOnlySpan<double> a) => Greatest(Reduce<Magnitudes>(a, a));

    /// <summary>max |aᵢ − bᵢ|.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Greatest(Reduce<Distances>(a, b));

    /// <summary>Σ aᵢbᵢ.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Vector.Sum(Reduce<Products>(a, b));

    /// <summary>Σ aᵢ.</summary>
    public static double Sum(ReadOnlySpan<double> a) => Vector.Sum(Reduce<Terms>(a, a));

    /// <summary>Σ (aᵢ − bᵢ).</summary>
    public static double SumOfDifferences(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Vector.Sum(Reduce<Differences>(a, b));

    /// <summary>The tail is padded with zeros, which none of the reductions notices.</summary>
    [MethodImpl(Kernel.Hot)]
    private static Vector<double> Reduce<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where T : IReduction
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, a.Length);
        Vector<double> total = Vector<double>.Zero;
        int i = 0, width = Vector<double>.Count;
        for (; i + width <= a.Length; i += width)
        {
            total = T.Fold(total, Vector.LoadUnsafe(ref a.At(i)), Vector.LoadUnsafe(ref b.At(i)));
        }

        Span<double> tail = stackalloc double[2 * width];
        a[i..].CopyTo(tail);
        b[i..].CopyTo(tail[width..]);
        return T.Fold(total, new Vector<double>(tail), new Vector<double>(tail[width..]));
    }

    private static double Greatest(Vector<double> lanes)
    {
        double greatest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            greatest = Math.Max(greatest, lanes[lane]);
        }

        return greatest;
    }

    private readonly struct Magnitudes : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) => Vector.Max(total, Vector.Abs(a));
    }

    private readonly struct Distances : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) => Vector.Max(total, Vector.Abs(a - b));
    }

    private readonly struct Products : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) => Vector.MultiplyAddEstimate(a, b, total);
    }

    private readonly struct Terms : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) => total + a;
    }

    private readonly struct Differences : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) => total + (a - b);
    }
}
