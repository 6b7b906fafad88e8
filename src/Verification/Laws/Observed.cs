namespace StochasticGames.Verification.Laws;

/// <summary>
/// The iterates that a solver shows its observer. A law on them must not pass because there are none.
/// </summary>
internal static class Observed
{
    /// <summary>Each iterate, after the start if the method shows that too.</summary>
    /// <param name="solve">Solves with the given observer.</param>
    public static List<double[]> Iterates(Func<Action<Iterate>, Solution> solve)
    {
        List<double[]> iterates = [];
        Solution solution = solve(iterate => iterates.Add([.. iterate.Values]));
        Expect.That(
            iterates.Count >= solution.Iterations,
            $"Expected the observer to be shown {solution.Iterations} iterates, but it saw {iterates.Count}."
        );
        return iterates;
    }

    /// <summary>A case with fewer iterates does not count.</summary>
    public static List<double[]> AtLeast(this List<double[]> iterates, int count)
    {
        Inapplicable.If(iterates.Count < count, $"the solver showed fewer than {count} iterates");
        return iterates;
    }

    /// <summary>Each of Reference's iterates with the solver's. There are at least two pairs.</summary>
    public static List<(double[] Expected, double[] Actual)> Paired(List<double[]> reference, List<double[]> actual)
    {
        // The solvers' margins differ, so one may meet the tolerance a step sooner.
        Expect.Equal(reference.Count, actual.Count, 1, "the number of iterates");
        return [.. reference.AtLeast(2).Zip(actual.AtLeast(2))];
    }
}
