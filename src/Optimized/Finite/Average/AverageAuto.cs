using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The method <c>auto</c> under the average criterion: <see cref="RelativeValueIteration"/> for as long as it narrows
/// the bounds quickly, and then <see cref="AveragePolicyIteration"/>.
/// </summary>
internal static class AverageAuto
{
    public static void Run(Sweeps sweeps, double[] w, GameOptions options, AverageProgress progress)
    {
        double[] uw = new double[w.Length];
        double widthAtLastLook = double.PositiveInfinity;
        while (!progress.ShouldStop(w, sweeps.Improve(w, uw)))
        {
            if (progress.NextIteration % Thresholds.AverageSweepsPerLook == 1)
            {
                if (progress.Best.Width > widthAtLastLook / Thresholds.LeastNarrowingPerLook)
                {
                    new AveragePolicyIteration(sweeps, options, progress).TakeOver(w, uw);
                    return;
                }

                widthAtLastLook = progress.Best.Width;
            }

            uw.CopyTo(w, 0);
            RelativeValueIteration.MakeRelative(w);
        }
    }
}
