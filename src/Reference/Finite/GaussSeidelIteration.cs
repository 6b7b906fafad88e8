namespace StochasticGames.Reference.Finite;

/// <summary>
/// Kushner's Gauss–Seidel procedure (2.3) for a discounted game.
/// <para>
/// Notation: C has a number for each state. Kushner's player 1, with the control u, is MIN, and his player 2, with v,
/// is MAX. His cost k is our reward r, and his pᵢⱼ is our βp, since it includes the discount ρ = β. Where the Isaacs
/// condition (1.1) fails, the sup inf is over mixed actions, unless the players move in turn: see
/// <see cref="StageGame"/>.
/// </para>
/// <para>Stops when the <see cref="Bounds"/> that a Jacobi step from Cⁿ proves meet the tolerance.</para>
/// <para>Converges from any C⁰, by Theorem 2.1, even if the order changes from sweep to sweep.</para>
/// </summary>
internal static class GaussSeidelIteration
{
    public static void Run(GameOperators operators, SweepSchedule schedule, double[] c0, Progress progress)
    {
        // The Jacobi step serves only the stopping rule, and does not change c.
        double[] c = c0;
        Improvement jacobi = operators.Improve(c);
        while (!progress.ShouldStop(jacobi))
        {
            c = Sweep(operators, c, schedule.OrderOf(progress.Iterations + 1));
            jacobi = operators.Improve(c);
        }
    }

    /// <summary>(2.3): from Cⁿ to Cⁿ⁺¹.</summary>
    public static double[] Sweep(GameOperators operators, double[] previous, int[] order)
    {
        double[] c = [.. previous];
        foreach (int i in order)
        {
            // c holds Cⁿ⁺¹ in the states before i, and still Cⁿ in the others.
            c[i] = operators.ValueAt(i, c);
        }

        return c;
    }
}
