namespace StochasticGames.Reference.Finite;

/// <summary>
/// Kushner's absorbing boundary and optional stopping, from the end of his section II. Both are (2.2) and (2.3) with
/// ρ = 1, since the game already holds each stop of (2.15) as one more action, which ends play. MIN's stop pays g₁ and
/// MAX's pays g₂ ≤ g₁. If both stop at once, g₁ is paid.
/// <para>
/// Notation: as in <see cref="GaussSeidelIteration"/>. UC is the sup inf of PC + K, line by line, and C is 0 on the
/// boundary.
/// </para>
/// <para>
/// Stops when what the two players' strategies are proven to guarantee meets the tolerance: see
/// <see cref="TotalGuarantee"/>. Without a discount a small step proves nothing.
/// </para>
/// <para>
/// Converges if the mean time to the boundary is bounded whatever is played, or if both players may stop in every
/// state and every other step has a positive cost. If the sweeps stand still or crawl without a proof, on any game,
/// <see cref="StrategyRounds"/> take over.
/// </para>
/// </summary>
internal static class AbsorbingAndStoppingIteration
{
    /// <summary>(2.2), from the policy improvement at C⁰.</summary>
    public static void Jacobi(GameOperators operators, Improvement start, TotalProgress progress)
    {
        Improvement step = start;
        while (!progress.ShouldStopOrHandOver(step))
        {
            // Cⁿ⁺¹ = UCⁿ.
            double[] c = step.Uv;
            step = operators.Improve(c);
        }
    }

    /// <summary>(2.3), from the policy improvement at C⁰.</summary>
    public static void GaussSeidel(
        GameOperators operators,
        SweepSchedule schedule,
        Improvement start,
        TotalProgress progress
    )
    {
        Improvement step = start;
        while (!progress.ShouldStopOrHandOver(step))
        {
            double[] c = GaussSeidelIteration.Sweep(operators, step.V, schedule.OrderOf(progress.Iterations + 1));
            step = operators.Improve(c);
        }
    }
}
