namespace StochasticGames.Linear;

/// <summary>Solves sparse linear systems.</summary>
public interface ILinearSolver
{
    /// <summary>Solves Ax = b, from x = 0.</summary>
    /// <param name="a">The matrix.</param>
    /// <param name="b">The right-hand side, with a finite entry for each row.</param>
    /// <param name="options">The method and when it stops; null for V(1, 1)-cycles at the default tolerance.</param>
    /// <param name="cancellation">Cancelling does not throw: the solve returns its answer so far.</param>
    /// <returns>x, with its residual and a status that says whether it has converged.</returns>
    /// <exception cref="InvalidInputException">
    /// The method cannot take this system; the message names the row.
    /// </exception>
    LinearSolution Solve(
        SparseMatrix a,
        ReadOnlySpan<double> b,
        LinearOptions? options = null,
        CancellationToken cancellation = default
    );
}
