namespace StochasticGames.Reference.Finite;

/// <summary>
/// Algorithm B in section 2 of Ohno and Zdrzałka: the Newton–Raphson method of Pollatschek and Avi-Itzhak.
/// <para>
/// Notation: f is a strategy of MAX (the paper's P₁) and g one of MIN. L(f, g)v is the expected r + β Σ p v.
/// X(v) × Y(v) holds the pairs of optimal strategies in the matrix games with those entries.
/// </para>
/// <para>Stops when the <see cref="Bounds"/> that step 1 proves meet the tolerance, or when the iterates cycle.</para>
/// <para>
/// Converges from any v₀ under condition (2), or if β &lt; 1/3, which is (9) in the Corollary. Otherwise it may cycle,
/// as in Table 1 at β = 3/4.
/// </para>
/// </summary>
internal static class AlgorithmB
{
    public static void Run(GameOperators operators, PolicyEvaluation evaluation, double[] v0, Progress progress)
    {
        // Step 1: (f₁, g₁) ∈ X(v₀) × Y(v₀).
        Improvement step = operators.Improve(v0);
        while (!progress.ShouldStop(step))
        {
            // Step 2: vₙ₊₁ solves the linear system v = L(fₙ₊₁, gₙ₊₁)v.
            double[] v = evaluation.Solve(step.F, step.G);

            // Step 1 of the next iteration.
            step = operators.Improve(v);
        }
    }
}
