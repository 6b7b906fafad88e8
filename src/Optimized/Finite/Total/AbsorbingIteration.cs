using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Kushner's (2.2) and (2.3) with ρ = 1, for a game that ends. They give the iterates of Reference's
/// <c>AbsorbingIteration</c>. The iteration returns when the solve should stop, or when it is stuck.
/// </summary>
internal static class AbsorbingIteration
{
    public static void Run(Sweeps sweeps, GameOptions options, UniformProofs proofs, TotalProgress progress)
    {
        var schedule = new SweepSchedule(sweeps.Game, options);
        var checkpoints = new SweepCheckpoints(sweeps, options, proofs, progress);
        while (!checkpoints.ShouldStop())
        {
            if (options.Method == GameMethod.GaussSeidel)
            {
                sweeps.GaussSeidel(progress.V, schedule.OrderOfSweep(progress.Iterations + 1), charge: 0); // (2.3)
                progress.Advance(progress.V);
            }
            else
            {
                progress.Advance(progress.Uv); // (2.2)
            }
        }
    }
}
