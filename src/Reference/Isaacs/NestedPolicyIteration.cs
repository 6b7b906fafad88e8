using StochasticGames.Isaacs;
using StochasticGames.Linear;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Policy iteration for two players: Algorithm 1 of Akian and Detournay, with the inner loop of their section 4.1. With
/// multigrid as its linear solver it is AMGπ, of section 5.1.
/// <para>
/// Notation. ᾱ is MAX's policy and β̄ is MIN's. F is the game's operator (5), F^ᾱ is F with MAX's policy fixed, and
/// F^{ᾱ,β̄} is the affine map with both fixed. The outer loop counts n, and the inner one k.
/// </para>
/// <para>
/// Stopping (section 6.1). The inner loop ends when F^ᾱ(v) − v is small, and the outer one when F(v) − v is.
/// <see cref="StoppingRule"/> says how small, and when a loop gives up.
/// </para>
/// <para>
/// Guarantee (section 4.1). The values never rise within an inner loop, and never fall from the end of one to the end
/// of the next. With finitely many controls, both loops end after finitely many steps. This assumes a monotone scheme,
/// play that is discounted or sure to end, and exact solutions of (19) and of step 1. Here both are solved only as far
/// as the stopping rule asks, so the result is judged by its residual.
/// </para>
/// </summary>
internal static class NestedPolicyIteration
{
    /// <summary>The direct solver of Table 1.</summary>
    public static LinearOptions Lu { get; } = new() { Method = LinearMethod.SparseLu };

    /// <summary>
    /// Classical algebraic multigrid, the default method, with the W(1, 1)-cycles of section 6.1: γ = 2, and by default
    /// ν₁ = ν₂ = 1 with Gauss–Seidel on C and then on F. <see cref="MultigridCycle"/> holds these parameters.
    /// </summary>
    public static LinearOptions Amg { get; } =
        new()
        {
            Method = LinearMethod.Classical,
            Cycle = new MultigridCycle
            {
                Visits = 2,
                PreSweeps = 1,
                PostSweeps = 1,
            },
        };

    /// <param name="current">Holds ᾱ₀ and β̄₀,₀ at first, and then each iterate in turn.</param>
    /// <param name="linearSolver"><see cref="Lu"/> or <see cref="Amg"/>.</param>
    /// <param name="rule">Ends the linear solves and the inner loop.</param>
    /// <param name="log">Shows each step to the user's observer.</param>
    /// <param name="progress">Counts the outer steps, and asks the same rule whether to end the outer loop.</param>
    public static void Run(
        Approximation current,
        LinearOptions linearSolver,
        StoppingRule rule,
        PolicyStepLog log,
        IsaacsProgress progress
    )
    {
        GridResidual r;
        do
        {
            // Step 1: vⁿ⁺¹ = F^ᾱₙ(vⁿ⁺¹), by policy iteration for MIN alone.
            log.BeginOuterStep();
            rule.BeginInnerLoop();
            do
            {
                int cycles = PolicyEvaluation.Solve(current, linearSolver, rule.LinearTarget); // v^{n,k+1}, by (19)
                log.NoteLinearSolve(cycles);
                r = PolicyImprovement.ImproveMin(current); // β̄_{n,k+1}
            } while (!rule.EndsInnerLoop(r));

            // Step 2: ᾱₙ₊₁(x) ∈ argmax over a of F(vⁿ⁺¹; x, a). MIN's reply to it starts the next inner loop.
            r = PolicyImprovement.ImproveBoth(current);
            log.EndOuterStep(r);
        } while (!progress.ShouldStop(r));
    }
}
