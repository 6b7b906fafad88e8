using static System.FormattableString;

namespace StochasticGames.Verification.Laws;

/// <summary>The comparisons that laws make. NaN fails every one.</summary>
internal static class Expect
{
    /// <summary>
    /// What rounding can do to one step on numbers of this size. A generated outcome has at most 17 successors and a
    /// player 17 actions: about 64 roundings of 2⁻⁵³ on each side of a comparison.
    /// </summary>
    public static double Rounding(double size) => Math.ScaleB(128 * size, -53);

    public static void That(bool holds, FormattableString otherwise)
    {
        if (!holds)
        {
            throw new Mismatch(Invariant(otherwise));
        }
    }

    public static void AtMost(double low, double high, double slack, string what) =>
        That(low <= high + slack, $"Expected {what}, but {low} is above {high} (allowed: {slack}).");

    public static void Equal(double expected, double actual, double slack, string what) =>
        That(
            Near(expected, actual, slack),
            $"Expected {what} to be {expected}, but it is {actual} (allowed: {slack})."
        );

    public static void AtMost(IEnumerable<double> low, IEnumerable<double> high, double slack, string what) =>
        Each(low, high, (a, b) => a <= b + slack, (a, b, i) => AtMost(a, b, slack, $"{what} at {i}"));

    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double slack, string what) =>
        Each(expected, actual, (a, b) => Near(a, b, slack), (a, b, i) => Equal(a, b, slack, $"{what} at {i}"));

    public static T Converged<T>(this T solution, Enum method)
        where T : Solution
    {
        That(
            solution.Converged,
            $"Expected {method} to converge, but {solution.Reason} after {solution.Iterations} iterations."
        );
        return solution;
    }

    private static bool Near(double a, double b, double slack) => a == b || Math.Abs(a - b) <= slack;

    private static void Each(
        IEnumerable<double> left,
        IEnumerable<double> right,
        Func<double, double, bool> holds,
        Action<double, double, int> report
    )
    {
        double[] a = [.. left];
        double[] b = [.. right];
        That(a.Length == b.Length, $"Expected lists of one length, but they have {a.Length} and {b.Length} entries.");
        for (int i = 0; i < a.Length; i++)
        {
            if (!holds(a[i], b[i]))
            {
                report(a[i], b[i], i);
            }
        }
    }
}
