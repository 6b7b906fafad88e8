using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>Runs the algorithm that the options name on an average-reward game, and then its safeguard.</summary>
internal static class AverageSolver
{
    public static GameSolution Solve(MarkovGame game, GameOptions options, CancellationToken cancellation)
    {
        double[] start = options.ValidatedStart(game);
        var schedule = new SweepSchedule(game, options);
        schedule.Check();
        var operators = new GameOperators(game, cancellation);
        var progress = new AverageProgress(game, options, cancellation);
        try
        {
            switch (options.Method)
            {
                case GameMethod.ValueIteration:
                    RelativeValueIteration.Run(operators, start, progress);
                    break;
                case GameMethod.GaussSeidel:
                    ErgodicGaussSeidel.Run(operators, schedule, start, progress);
                    break;
                default:
                    AveragePolicyIteration.Run(game, options.Method, start, progress, cancellation);
                    break;
            }

            if (!progress.HasEnded)
            {
                DampedIteration.Run(operators, progress.Last.Step, progress);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The progress keeps the best whole iterate.
        }

        return progress.Solution();
    }
}
