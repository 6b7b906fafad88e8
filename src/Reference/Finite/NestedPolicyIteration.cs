using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Algorithm 1 of Akian and Detournay, for a finite game with perfect information. With multigrid for the linear
/// systems it is their AMGπ.
/// <para>
/// Notation: α is a strategy of MAX. F(v; x, a) is the least r + μ Σ P v that MIN can reach in state x after MAX's
/// action a, and F^α is F with a = α(x). Their discount μ is our β. The first α is the best one for a given v⁰.
/// </para>
/// <para>Stops when the <see cref="Bounds"/> that step 2 proves meet the tolerance.</para>
/// <para>From v¹ on the iterates rise, and they reach the value in finitely many steps.</para>
/// </summary>
internal static class NestedPolicyIteration
{
    public static void Run(GameOperators operators, PolicyEvaluation evaluation, double[] v0, Progress progress)
    {
        Improvement step = operators.Improve(v0);
        while (!progress.ShouldStop(step))
        {
            // Step 1: vⁿ⁺¹ solves v = F^α(v), with α = αₙ, by the inner policy iteration (19) on MIN's strategies.
            Strategy alpha = step.F;
            double[] v = BestResponse.Solve(evaluation, held: alpha, firstReply: step.G);

            // Step 2: αₙ₊₁(x) ∈ argmax over a of F(vⁿ⁺¹; x, a).
            step = operators.Improve(v);
        }
    }
}
