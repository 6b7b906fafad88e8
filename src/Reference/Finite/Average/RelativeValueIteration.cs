namespace StochasticGames.Reference.Finite;

/// <summary>
/// Kushner's Jacobi procedure (3.1) for the average reward: White's relative value iteration, for games.
/// <para>
/// Notation: Uw is the sup inf of Pw + K, line by line. The gain γ and the relative values W solve W + γe = UW, which
/// is (3.2), where e is the vector of ones. P, K and the players are as in <see cref="GaussSeidelIteration"/>, with
/// ρ = 1. Our j₀ is the first state. Another choice only shifts wⁿ by a constant, so (1.3) may hold for any state.
/// </para>
/// <para>Stops when the <see cref="GainBounds"/> that wⁿ and Uwⁿ prove meet the tolerance.</para>
/// <para>
/// Under (1.3), the span of wⁿ − wⁿ⁻¹ shrinks by the factor 1 − ε every m steps, which is (3.7), and Wⁿ(j₀) tends to γ
/// (Theorem 3.1, which prints wⁿ for it). If the bounds stop narrowing, as they may on a periodic chain,
/// <see cref="DampedIteration"/> takes over.
/// </para>
/// </summary>
internal static class RelativeValueIteration
{
    private const int J0 = 0;

    public static void Run(GameOperators operators, double[] start, AverageProgress progress)
    {
        Improvement step = operators.Improve(Relative(start));
        while (!progress.ShouldStopOrHandOver(step))
        {
            // (3.1): Wⁿ = Uwⁿ⁻¹, and wⁿ = Wⁿ − Wⁿ(j₀)e.
            double[] w = Relative(step.Uv);
            step = operators.Improve(w);
        }
    }

    /// <summary>W − W(j₀)e.</summary>
    public static double[] Relative(double[] values) => Vectors.Tabulate(values.Length, i => values[i] - values[J0]);
}
