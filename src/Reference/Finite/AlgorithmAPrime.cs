namespace StochasticGames.Reference.Finite;

/// <summary>
/// Algorithm A′ in section 2 of Ohno and Zdrzałka: Van der Wal's modified policy iteration.
/// <para>
/// Notation: as in <see cref="AlgorithmA"/>, whose MDP is here solved only roughly, by m applications of U_g.
/// Section 5 allows m ≥ 1 to vary with the iteration. Uv = max min L(f, g)v.
/// </para>
/// <para>Stops when the <see cref="Bounds"/> that step 1 proves meet the tolerance.</para>
/// <para>Converges from any v₀, by Theorem 2.</para>
/// </summary>
internal static class AlgorithmAPrime
{
    public static void Run(GameOperators operators, Func<int, int> stepsOfIteration, double[] v0, Progress progress)
    {
        // Step 1: w₁ = Uv₀ and g₁ ∈ Y(v₀).
        Improvement step = operators.Improve(v0);
        while (!progress.ShouldStop(step))
        {
            // Step 2: vₙ₊₁ = (U_g)ᵐ wₙ₊₁, with g = gₙ₊₁ and wₙ₊₁ = Uvₙ.
            int m = stepsOfIteration(progress.Iterations + 1);
            double[] v = step.Uv;
            for (int k = 0; k < m && !progress.IsCancelled; k++)
            {
                v = operators.Ug(step.G, v);
            }

            // Step 1 of the next iteration.
            step = operators.Improve(v);
        }
    }
}
