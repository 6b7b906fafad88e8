namespace StochasticGames.MeanField;

/// <summary>
/// Solves mean field games by upwind differences and implicit Euler steps. With S steps the unknowns are listed as
/// u₀ … u_(S−1), then m₁ … m_S, each node by node, and last λ, which is 0 under a horizon. The ergodic game has S = 1.
/// </summary>
public interface IMeanFieldSolver
{
    /// <summary>Solves the discrete system.</summary>
    /// <param name="problem">The game, with its grid.</param>
    /// <param name="options">The method and when to stop; null for the defaults.</param>
    /// <param name="cancellation">Ends the solve with the answer so far. It does not throw.</param>
    /// <returns>An equilibrium if the status is converged, and otherwise an iterate and the reason.</returns>
    /// <exception cref="InvalidInputException">
    /// A function or an option is unusable. The message names the key and the point.
    /// </exception>
    MeanFieldSolution Solve(
        MeanFieldProblem problem,
        MeanFieldOptions? options = null,
        CancellationToken cancellation = default
    );

    /// <summary>The map 𝓕 of section 5 of Camilli and Tang, whose roots are the equilibria.</summary>
    /// <param name="problem">The game, with its grid.</param>
    /// <param name="unknowns">u, m and λ, in the order above.</param>
    /// <returns>
    /// Left minus right side of the HJB equation for each u, and then of the Fokker–Planck equation for each m.
    /// </returns>
    /// <exception cref="InvalidInputException">A number or a function of the problem is unusable.</exception>
    /// <exception cref="ArgumentOutOfRangeException">There are too few or too many unknowns.</exception>
    double[] Residuals(MeanFieldProblem problem, ReadOnlySpan<double> unknowns);

    /// <summary>The Jacobian of <see cref="Residuals"/>, applied to a direction.</summary>
    /// <param name="problem">The game, with its grid.</param>
    /// <param name="unknowns">Where to differentiate: u, m and λ, in the order above.</param>
    /// <param name="direction">A change of each unknown, in the same order.</param>
    /// <returns>The change of each residual, to first order.</returns>
    /// <exception cref="InvalidInputException">A number or a function of the problem is unusable.</exception>
    /// <exception cref="ArgumentOutOfRangeException">There are too few or too many unknowns.</exception>
    double[] Derivative(MeanFieldProblem problem, ReadOnlySpan<double> unknowns, ReadOnlySpan<double> direction);
}
