using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Runs the method that the options name under the average criterion. The notation is that of Kushner's section 3: each
/// method goes from the relative values wⁿ to Wⁿ⁺¹ in place, and j₀ is the first state.
/// </summary>
internal static class AverageSolver
{
    public static MethodResult Solve(MarkovGame game, GameOptions options, CancellationToken cancellation)
    {
        double[] w = options.ValidatedStart(game);
        var sweeps = new Sweeps(game, new Workers(options.Threads), cancellation);

        // A bad order is refused whatever the method.
        var schedule = new SweepSchedule(game, options);
        var progress = new AverageProgress(sweeps, options);
        RelativeValueIteration.MakeRelative(w);
        switch (options.Method)
        {
            case GameMethod.ValueIteration:
                RelativeValueIteration.Run(sweeps, w, progress);
                break;
            case GameMethod.GaussSeidel:
                ErgodicGaussSeidel.Run(sweeps, w, schedule, progress);
                break;
            case GameMethod.Auto:
                AverageAuto.Run(sweeps, w, options, progress);
                break;
            default:
                new AveragePolicyIteration(sweeps, options, progress).Run(w);
                break;
        }

        return progress.Result();
    }
}
