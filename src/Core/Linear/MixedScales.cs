namespace StochasticGames.Linear;

/// <summary>
/// When numbers count as being of mixed scales, so that a tolerance relative to the largest says nothing of the rest.
/// </summary>
internal static class MixedScales
{
    /// <summary>
    /// Below this ratio of large to small, the default tolerance leaves the small numbers four digits.
    /// </summary>
    public const double Ratio = 1e4;

    /// <summary>
    /// Each number is then held to this many tolerances of its own size: room for rounding, which the largest has had
    /// too.
    /// </summary>
    public const double Leeway = 100;

    private const int Samples = 512;

    /// <summary>Multiples of the golden ratio spread evenly, and fall in step with no grid.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>Indices that are spread evenly below the count.</summary>
    public static IEnumerable<int> Sample(int count, int most = Samples) =>
        count <= most
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, most).Select(k => (int)(k * GoldenRatio % 1 * count));

    /// <summary>The size that a tenth of the nonzero numbers are below; infinite if all are 0.</summary>
    public static double Small(IEnumerable<double> numbers)
    {
        double[] sizes = [.. numbers.Select(Math.Abs).Where(size => size > 0).Order()];
        return sizes.Length == 0 ? double.PositiveInfinity : sizes[sizes.Length / 10];
    }
}
