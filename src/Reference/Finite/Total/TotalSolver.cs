using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Runs the algorithm that the options name on a total-reward game: Kushner's sweeps, or strategy improvement. Sweeps
/// that stand still or crawl without a proof hand over to strategy improvement too.
/// </summary>
internal static class TotalSolver
{
    public static GameSolution Solve(MarkovGame game, GameOptions options, CancellationToken cancellation)
    {
        double[] c0 = Start(game, options);
        var operators = new GameOperators(game, cancellation);
        TotalProgress? progress = null;
        try
        {
            Improvement start = operators.Improve(c0);
            progress = new TotalProgress(game, options, start, cancellation);
            if (options.OnlySweeps)
            {
                Sweep(game, options, operators, start, progress);
            }
            else
            {
                progress.Begin();
            }

            if (!progress.HasEnded)
            {
                new StrategyRounds(game, progress.Bounds, cancellation).Run(progress);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The progress keeps what has been proven so far.
        }

        return progress?.Solution() ?? Unsolved.Of(game);
    }

    /// <summary>The first iterate, with 0 on the boundary: no sweep would correct a state that is never left.</summary>
    private static double[] Start(MarkovGame game, GameOptions options)
    {
        double[] c0 = options.ValidatedStart(game);
        for (int state = 0; state < game.StateCount; state++)
        {
            // Idle: whatever is played, nothing is paid and no other state follows.
            if (game.IsIdle(state))
            {
                c0[state] = 0;
            }
        }

        return c0;
    }

    private static void Sweep(
        MarkovGame game,
        GameOptions options,
        GameOperators operators,
        Improvement start,
        TotalProgress progress
    )
    {
        var schedule = new SweepSchedule(game, options);
        schedule.Check();
        if (options.Method == GameMethod.GaussSeidel)
        {
            AbsorbingAndStoppingIteration.GaussSeidel(operators, schedule, start, progress);
        }
        else
        {
            AbsorbingAndStoppingIteration.Jacobi(operators, start, progress);
        }
    }
}
