namespace StochasticGames.Reference.Finite;

/// <summary>
/// Shapley's value iteration: method a) in section 2 of Ohno and Zdrzałka, and Kushner's Jacobi procedure (2.2).
/// <para>Notation: v has a number per state. (Uv)(i) is the value of the matrix game r + β Σ p v in state i.</para>
/// <para>Stops when the <see cref="Bounds"/> that vₙ and Uvₙ prove meet the tolerance.</para>
/// <para>Converges from any v₀, by properties (ii) and (iii): ‖vₙ₊₁ − value‖∞ ≤ β‖vₙ − value‖∞.</para>
/// </summary>
internal static class ShapleyIteration
{
    public static void Run(GameOperators operators, double[] v0, Progress progress)
    {
        Improvement step = operators.Improve(v0);
        while (!progress.ShouldStop(step))
        {
            // vₙ₊₁ = Uvₙ.
            double[] v = step.Uv;
            step = operators.Improve(v);
        }
    }
}
