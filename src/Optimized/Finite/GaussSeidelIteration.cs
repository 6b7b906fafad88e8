using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Kushner's (2.3): U is applied state by state, and each state sees the new values of those before it. It gives the
/// iterates of Reference's <c>GaussSeidelIteration</c>.
/// </summary>
internal static class GaussSeidelIteration
{
    public static void Run(Sweeps sweeps, double[] v, GameOptions options, Progress progress)
    {
        // Uv serves only the bounds. The order is not worked out unless a sweep needs it.
        double[] uv = new double[v.Length];
        SweepSchedule? schedule = null;
        while (!progress.ShouldStop(v, uv, sweeps.Improve(v, uv)))
        {
            schedule ??= new SweepSchedule(sweeps.Game, options);
            sweeps.GaussSeidel(v, schedule.OrderOfSweep(progress.NextIteration), charge: 0);
        }
    }
}
