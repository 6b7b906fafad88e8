namespace StochasticGames.Finite;

/// <summary>Solves finite Markov games.</summary>
public interface IGameSolver
{
    /// <summary>Solves a game. Cancellation does not throw: it returns the best answer so far, as <see cref="SolveStatus.Cancelled"/>.</summary>
    /// <exception cref="InvalidInputException">The options do not fit the game.</exception>
    GameSolution Solve(MarkovGame game, GameOptions? options = null, CancellationToken cancellation = default);
}
