namespace StochasticGames.Finite;

/// <summary>Solves zero-sum games of one simultaneous move.</summary>
public interface IMatrixGameSolver
{
    /// <summary>Solves the game in which MAX picks the row, and MIN picks the column and pays the entry.</summary>
    /// <param name="payoff">The matrix.</param>
    /// <returns>The value, and an optimal mixed strategy of each player.</returns>
    /// <exception cref="InvalidInputException">
    /// The matrix is empty, or an entry is not finite or beyond ±1e280.
    /// </exception>
    MatrixGameSolution Solve(double[,] payoff);
}
