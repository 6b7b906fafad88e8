using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StochasticGames.Optimized;

/// <summary>What the hot loops share.</summary>
internal static class Kernel
{
    /// <summary>
    /// Compiles a loop fully optimized at its first call: a solve may be over before tiered compilation would get to
    /// it.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>u = 2⁻⁵³: no operation on normal numbers has a larger relative error.</summary>
    public const double Roundoff = 1.0 / (1L << 53);

    /// <summary>Added to a magnitude, so that u times it also covers underflow.</summary>
    public const double Tiny = 1e-290;

    /// <summary>
    /// Covers a term's roundings in the longest row: 16 in its lane, 2 to add the lanes, 3 for the rest of its block,
    /// and 25 halvings.
    /// </summary>
    private const int DeepestGather = 47;

    /// <summary>The most roundings that a term of <see cref="Gather"/> passes through.</summary>
    public static int GatherDepth(int terms) => Math.Min(terms, DeepestGather);

    /// <summary>Equals Σ weights[k] · v[indices[k]] over start ≤ k &lt; end.</summary>
    [MethodImpl(Inline)]
    public static double Gather(double[] weights, int[] indices, int start, int end, ReadOnlySpan<double> v)
    {
        if (end - start >= SharedThresholds.LongRow)
        {
            return GatherLong(weights, indices, start, end, v);
        }

        return GatherRow(weights, indices, start, end, v);
    }

    /// <summary>
    /// The same sum for a short row, or where no bound depends on its rounding. The even and the odd terms are added
    /// apart, so that neither waits for the other.
    /// </summary>
    [MethodImpl(Inline)]
    public static double GatherRow(double[] weights, int[] indices, int start, int end, ReadOnlySpan<double> v)
    {
        double even = 0;
        double odd = 0;
        int k = start;
        for (; k + 1 < end; k += 2)
        {
            even = double.MultiplyAddEstimate(weights.At(k), v.At(indices.At(k)), even);
            odd = double.MultiplyAddEstimate(weights.At(k + 1), v.At(indices.At(k + 1)), odd);
        }

        if (k < end)
        {
            even = double.MultiplyAddEstimate(weights.At(k), v.At(indices.At(k)), even);
        }

        return even + odd;
    }

    /// <summary>Equals <c>condition ? 1 : 0</c>, without a branch that the processor could mispredict.</summary>
    [MethodImpl(Inline)]
    public static int Indicator(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    [MethodImpl(Inline)]
    public static bool HasBit(int bits, int k) => ((bits >> k) & 1) == 1;

    /// <summary>i modulo the count, from 0 up: the index on a periodic axis.</summary>
    [MethodImpl(Inline)]
    public static int Wrapped(int i, int count) => ((i % count) + count) % count;

    /// <summary>
    /// Asks for an element that will soon be read. The index may be past the end, since a prefetch cannot fault.
    /// </summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref array.At(0)) + index);
        }
    }

    /// <summary>Reuses a work array unless it is too short. The contents are not kept.</summary>
    public static void Fit<T>(ref T[] array, int length)
    {
        if (array.Length >= length)
        {
            return;
        }

        // An array that has grown once may grow again, so it gets an eighth to spare.
        long spare = array.Length == 0 ? 0 : length / 8;
        array = GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, length + spare));
    }

    /// <summary>
    /// The same sum in four lanes. Long rows are summed pairwise, so that the rounding margin does not grow with a
    /// state that leads everywhere.
    /// </summary>
    [MethodImpl(Hot)]
    private static double GatherLong(double[] weights, int[] indices, int start, int end, ReadOnlySpan<double> v)
    {
        if (end - start > SharedThresholds.GatherBlock)
        {
            int middle = start + ((end - start) / 2);
            return GatherLong(weights, indices, start, middle, v) + GatherLong(weights, indices, middle, end, v);
        }

        Vector256<double> lanes = Vector256<double>.Zero;
        int k = start;
        for (; k + Vector256<double>.Count <= end; k += Vector256<double>.Count)
        {
            var gathered = Vector256.Create(
                v.At(indices.At(k)),
                v.At(indices.At(k + 1)),
                v.At(indices.At(k + 2)),
                v.At(indices.At(k + 3))
            );
            lanes = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref weights.At(k)), gathered, lanes);
        }

        double sum = Vector256.Sum(lanes);
        for (; k < end; k++)
        {
            sum = double.MultiplyAddEstimate(weights.At(k), v.At(indices.At(k)), sum);
        }

        return sum;
    }
}
