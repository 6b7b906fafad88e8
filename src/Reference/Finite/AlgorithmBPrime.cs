namespace StochasticGames.Reference.Finite;

/// <summary>
/// Algorithm B′ in section 2 of Ohno and Zdrzałka: their modified Newton–Raphson method.
/// <para>
/// Notation: as in <see cref="AlgorithmB"/>, whose linear system is here solved only roughly, by m applications of
/// L(f, g). Section 5 allows m ≥ 1 to vary with the iteration. Uv = max min L(f, g)v.
/// </para>
/// <para>Stops when the <see cref="Bounds"/> that step 1 proves meet the tolerance, or on a cycle if m is fixed.</para>
/// <para>
/// Converges from any v₀ if 1 − 3β + βᵐ⁺¹ + βᵐ⁺² > 0, which is (3) in Theorem 1. Otherwise it may cycle, or still
/// converge, as in Table 1 at β = 3/4.
/// </para>
/// </summary>
internal static class AlgorithmBPrime
{
    public static void Run(GameOperators operators, Func<int, int> stepsOfIteration, double[] v0, Progress progress)
    {
        // Step 1: w₁ = Uv₀ and (f₁, g₁) ∈ X(v₀) × Y(v₀).
        Improvement step = operators.Improve(v0);
        while (!progress.ShouldStop(step))
        {
            // Step 2: vₙ₊₁ = L(fₙ₊₁, gₙ₊₁)ᵐ wₙ₊₁, with wₙ₊₁ = Uvₙ.
            int m = stepsOfIteration(progress.Iterations + 1);
            double[] v = step.Uv;
            for (int k = 0; k < m && !progress.IsCancelled; k++)
            {
                v = operators.L(step.F, step.G, v);
            }

            // Step 1 of the next iteration.
            step = operators.Improve(v);
        }
    }
}
