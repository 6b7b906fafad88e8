namespace StochasticGames.Reference.Finite;

/// <summary>
/// The safeguard of Kushner's ergodic iterations, which is not in his paper: (3.1) with only a share of each step. That
/// is (3.1) on a game in which play stays put with the remaining probability, and the rewards are scaled down to match.
/// Its chains are all aperiodic, and its relative values are the same.
/// <para>Notation and stopping rule: as in <see cref="RelativeValueIteration"/>.</para>
/// <para>Converges, by Theorem 3.1, if that game satisfies (1.3).</para>
/// </summary>
internal static class DampedIteration
{
    /// <summary>Any share below 1 removes the period. A large one costs little speed.</summary>
    private const double Share = 0.8;

    /// <summary>Goes on from an iterate that the progress has already seen.</summary>
    public static void Run(GameOperators operators, Improvement last, AverageProgress progress)
    {
        Improvement step = last;
        do
        {
            // W = w + share·(Uw − w).
            double[] values = Vectors.Plus(step.V, Vectors.Minus(step.Uv, step.V), Share);
            step = operators.Improve(RelativeValueIteration.Relative(values));
        } while (!progress.ShouldStopOrHandOver(step));
    }
}
