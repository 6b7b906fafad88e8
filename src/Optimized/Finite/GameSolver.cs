using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

internal sealed class GameSolver : IGameSolver
{
    public GameSolution Solve(MarkovGame game, GameOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(game);
        options ??= new GameOptions();
        return game.Criterion switch
        {
            Criterion.Total => new TotalSolver(game, options, cancellation).Solve(),
            Criterion.Average => new AverageSolver(game, options, cancellation).Solve(),
            _ => DiscountedSolver.Solve(game, options, cancellation),
        };
    }
}
