namespace StochasticGames.Reference.Finite;

/// <summary>
/// Algorithm A in section 2 of Ohno and Zdrzałka: the policy iteration of Hoffman and Karp.
/// <para>
/// Notation: f is a strategy of MAX (the paper's P₁) and g one of MIN. L(f, g)v is the expected r + β Σ p v, and
/// U_g v its maximum over f. Y(v) holds MIN's optimal strategies in the matrix games with those entries.
/// </para>
/// <para>Stops when the <see cref="Bounds"/> that step 1 proves meet the tolerance.</para>
/// <para>Converges from any v₀ (Rao, Chandrasekaran and Nair). From v₁ on, the iterates fall to the value.</para>
/// </summary>
internal static class AlgorithmA
{
    public static void Run(GameOperators operators, PolicyEvaluation evaluation, double[] v0, Progress progress)
    {
        // Step 1: g₁ ∈ Y(v₀).
        Improvement step = operators.Improve(v0);
        while (!progress.ShouldStop(step))
        {
            // Step 2: vₙ₊₁ solves v = U_g v, with g = gₙ₊₁. This is MAX's MDP against g.
            double[] v = BestResponse.Solve(evaluation, held: step.G, firstReply: step.F);

            // Step 1 of the next iteration.
            step = operators.Improve(v);
        }
    }
}
