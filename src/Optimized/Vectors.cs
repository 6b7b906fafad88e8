using System.Numerics;
using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized;

/// <summary>
/// Reductions over whole vectors, in SIMD lanes. They always start at the first element: a library routine that first
/// aligns its pointer would add in an order that depends on where the array lies, and no two runs would give the same
/// bits.
/// </summary>
internal static class Vectors
{
    /// <summary>So many elements of a norm count as one operation, when the work is shared among threads.</summary>
    private const int ElementsPerOperation = 4;

    /// <summary>One step of a reduction, in each lane. It must leave the total as it is if a and b are 0.</summary>
    private interface IReduction
    {
        static abstract Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b);
    }

    /// <summary>max |aᵢ|, or NaN if there is one.</summary>
    public static double Norm(ReadOnlySpan<double> a) => Greatest(Reduce<Magnitudes>(a, a));

    /// <summary>max |aᵢ| on all threads.</summary>
    public static double Norm(double[] a, Workers workers) =>
        workers.Reduce(
            a.Length,
            a.Length / ElementsPerOperation,
            (_, first, end) => Norm(a.AsSpan(first..end)),
            Math.Max
        );

    /// <summary>max |aᵢ − bᵢ|.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Greatest(Reduce<Distances>(a, b));

    /// <summary>Σ aᵢbᵢ.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Total(Reduce<Products>(a, b));

    /// <summary>Σ aᵢ.</summary>
    public static double Sum(ReadOnlySpan<double> a) => Total(Reduce<Terms>(a, a));

    /// <summary>Σ (aᵢ − bᵢ).</summary>
    public static double SumOfDifferences(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Total(Reduce<Differences>(a, b));

    /// <summary>yᵢ += factor·xᵢ.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddMultiple(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, y.Length);
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; i + Vector<double>.Count <= y.Length; i += Vector<double>.Count)
        {
            Vector<double> xLanes = Vector.LoadUnsafe(ref x.At(i));
            Vector<double> yLanes = Vector.LoadUnsafe(ref y.At(i));
            Vector.MultiplyAddEstimate(xLanes, factors, yLanes).StoreUnsafe(ref y.At(i));
        }

        for (; i < y.Length; i++)
        {
            y[i] = double.MultiplyAddEstimate(x[i], factor, y[i]);
        }
    }

    /// <summary>Folds the even and the odd SIMD vectors apart, so that neither total waits for the other.</summary>
    [MethodImpl(Kernel.Hot)]
    private static Totals Reduce<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where T : IReduction
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, a.Length);
        int width = Vector<double>.Count;
        Vector<double> even = Vector<double>.Zero;
        Vector<double> odd = Vector<double>.Zero;
        int i = 0;
        for (; i + (2 * width) <= a.Length; i += 2 * width)
        {
            even = T.Fold(even, Vector.LoadUnsafe(ref a.At(i)), Vector.LoadUnsafe(ref b.At(i)));
            odd = T.Fold(odd, Vector.LoadUnsafe(ref a.At(i + width)), Vector.LoadUnsafe(ref b.At(i + width)));
        }

        // What is left is padded with zeros to one more pair of vectors.
        Span<double> tails = stackalloc double[4 * width];
        Span<double> aTail = tails[..(2 * width)];
        Span<double> bTail = tails[(2 * width)..];
        a[i..].CopyTo(aTail);
        b[i..].CopyTo(bTail);
        return new Totals(
            T.Fold(even, new Vector<double>(aTail), new Vector<double>(bTail)),
            T.Fold(odd, new Vector<double>(aTail[width..]), new Vector<double>(bTail[width..]))
        );
    }

    private static double Total(Totals totals) => Vector.Sum(totals.Even + totals.Odd);

    private static double Greatest(Totals totals)
    {
        var lanes = Vector.Max(totals.Even, totals.Odd);
        double greatest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            greatest = Math.Max(greatest, lanes[lane]);
        }

        return greatest;
    }

    private readonly record struct Totals(Vector<double> Even, Vector<double> Odd);

    private readonly struct Magnitudes : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) =>
            Vector.Max(total, Vector.Abs(a));
    }

    private readonly struct Distances : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) =>
            Vector.Max(total, Vector.Abs(a - b));
    }

    private readonly struct Products : IReduction
    {
        public static Vector<double> Fold(Vector<double> total, Vector<double> a, Vector<double> b) =>
            Vector.MultiplyAddEstimate(a, b, total);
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
