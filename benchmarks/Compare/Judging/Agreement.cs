using static System.FormattableString;

namespace StochasticGames.Benchmarks.Compare.Judging;

/// <summary>Whether two builds give one answer.</summary>
internal static class Agreement
{
    /// <summary>Where the answers first differ, in words; null if they agree.</summary>
    /// <param name="ofRef">The ref's answer.</param>
    /// <param name="ofTree">The working tree's.</param>
    /// <param name="tolerance">Relative to the ref's largest finite value.</param>
    public static string? Objection(double[] ofRef, double[] ofTree, double tolerance)
    {
        if (ofRef.Length != ofTree.Length || ofRef.Length == 0)
        {
            return $"the ref gives {ofRef.Length} values and the working tree {ofTree.Length}";
        }

        double size = ofRef.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        double allowed = tolerance * size;
        for (int i = 0; i < ofRef.Length; i++)
        {
            // Equal infinities agree, and a NaN agrees with nothing.
            bool agrees = ofRef[i] == ofTree[i] || Math.Abs(ofRef[i] - ofTree[i]) <= allowed;
            if (!agrees)
            {
                return Invariant(
                    $"value {i} is {ofRef[i]} at the ref and {ofTree[i]} in the working tree (allowed: {allowed:G2})"
                );
            }
        }

        return null;
    }
}
