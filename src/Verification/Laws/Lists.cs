namespace StochasticGames.Verification.Laws;

/// <summary>Arithmetic on lists of numbers, so that a law reads like its formula.</summary>
internal static class Lists
{
    /// <summary>‖v‖∞; 0 for an empty list.</summary>
    public static double Norm(this IEnumerable<double> v) => v.Aggregate(0.0, (norm, x) => Math.Max(norm, Math.Abs(x)));

    /// <summary>‖v‖₂.</summary>
    public static double EuclideanNorm(this IEnumerable<double> v) => Math.Sqrt(v.Sum(x => x * x));

    public static double[] Minus(this IEnumerable<double> a, IEnumerable<double> b) => [.. a.Zip(b, (x, y) => x - y)];

    public static double[] Plus(this IEnumerable<double> v, double constant) => [.. v.Select(x => x + constant)];

    public static double[] Negated(this IEnumerable<double> v) => [.. v.Select(x => -x)];

    public static double Dot(this IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>The entries at these places.</summary>
    public static double[] At(this IReadOnlyList<double> v, IEnumerable<int> places) => [.. places.Select(i => v[i])];
}
