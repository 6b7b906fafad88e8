using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Kushner's Gauss–Seidel procedure (3.8) for the average reward, corrected. As printed, it takes the offset W(j₀) only
/// from the terms with j ≥ i, so that W(j₀) need not tend to the gain: on two states with every pᵢⱼ = 1/2 and kᵢ = 1,
/// it tends to 4/3. Here each line is charged the gain once:
///   Wᵢⁿ = sup inf [Σ_{j&lt;i} pᵢⱼ Wⱼⁿ + Σ_{j≥i} pᵢⱼ wⱼⁿ⁻¹ + kᵢ] − γ, and wⁿ = Wⁿ − Wⁿ(j₀)e.
/// With the true gain for γ, a solution of (3.2) that is 0 at j₀ is a fixed point.
/// <para>Notation: as in <see cref="RelativeValueIteration"/>. Here γ is an estimate of the gain from wⁿ⁻¹.</para>
/// <para>Stops when the <see cref="GainBounds"/> that a Jacobi step from wⁿ proves meet the tolerance.</para>
/// <para>
/// Theorem 3.2, under the condition (3.10) on Q, is about the printed iteration, and that example refutes its limit. No
/// theorem says that this one converges, so if its bounds stop narrowing, <see cref="DampedIteration"/> takes over.
/// </para>
/// </summary>
internal static class ErgodicGaussSeidel
{
    public static void Run(GameOperators operators, SweepSchedule schedule, double[] start, AverageProgress progress)
    {
        Improvement step = operators.Improve(RelativeValueIteration.Relative(start));
        while (!progress.ShouldStopOrHandOver(step))
        {
            double gamma = EstimateOfGain(step, progress.BestGain);
            double[] values = [.. step.V];
            foreach (int i in schedule.OrderOf(progress.Iterations + 1))
            {
                // The vector holds Wⁿ in the states before i, and still wⁿ⁻¹ in the others.
                values[i] = operators.ValueAt(i, values) - gamma;
            }

            double[] w = RelativeValueIteration.Relative(values);
            step = operators.Improve(w);
        }
    }

    /// <summary>The mean of Uw − w, kept within the bounds that have been proven.</summary>
    private static double EstimateOfGain(Improvement step, Gain proven)
    {
        double mean = Vectors.Minus(step.Uv, step.V).Average();
        return Math.Clamp(mean, proven.Lower, proven.Upper);
    }
}
