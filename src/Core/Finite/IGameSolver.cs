namespace StochasticGames.Finite;

/// <summary>Solves finite Markov games.</summary>
public interface IGameSolver
{
    /// <summary>Solves a game.</summary>
    /// <param name="game">The game.</param>
    /// <param name="options">The method and when it stops; null for <c>auto</c> at the default tolerance.</param>
    /// <param name="cancellation">Cancelling does not throw: the solve returns its best answer so far.</param>
    /// <returns>Values and strategies, with bounds that hold whatever the status.</returns>
    /// <exception cref="InvalidInputException">The options do not fit the game.</exception>
    GameSolution Solve(MarkovGame game, GameOptions? options = null, CancellationToken cancellation = default);
}
