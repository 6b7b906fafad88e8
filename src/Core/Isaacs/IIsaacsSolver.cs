namespace StochasticGames.Isaacs;

/// <summary>Solves Isaacs and Hamilton–Jacobi–Bellman equations by finite differences.</summary>
public interface IIsaacsSolver
{
    /// <summary>Solves the discrete equation.</summary>
    /// <param name="problem">The equation, with its grid and its kind of differences.</param>
    /// <param name="options">The method and when it stops; null for <c>auto</c> at the default tolerance.</param>
    /// <param name="cancellation">Cancelling does not throw: the solve returns its last whole iterate.</param>
    /// <returns>The values and controls at the nodes, with a status that says whether they have converged.</returns>
    /// <exception cref="InvalidInputException">
    /// A coefficient or an option is unusable; the message names the key and the point.
    /// </exception>
    IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// F(v) − v as Akian and Detournay scale it: h² times the discrete equation, with h the smallest step, clamped
    /// between maxStop − v and minStop − v. A diffusion above 1 at the centre divides h².
    /// </summary>
    /// <param name="problem">The equation, with its grid and its kind of differences.</param>
    /// <param name="values">v at every node. Its boundary entries are used in place of the problem's.</param>
    /// <returns>An entry for each node. The boundary's are 0.</returns>
    /// <exception cref="InvalidInputException">A coefficient is unusable, or the problem has a horizon.</exception>
    /// <exception cref="ArgumentOutOfRangeException">There is not exactly one value for each node.</exception>
    double[] Residuals(IsaacsProblem problem, ReadOnlySpan<double> values);
}
