namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Kushner's (3.8), mended. As printed it takes the gain off only some of a line's terms, and so finds a multiple of
/// it. Here each line is charged an estimate of the gain once. It gives the iterates of Reference's
/// <c>ErgodicGaussSeidel</c>.
/// </summary>
internal static class ErgodicGaussSeidel
{
    public static void Run(Sweeps sweeps, double[] w, SweepSchedule schedule, AverageProgress progress)
    {
        var damping = new Damping(progress);
        double[] uw = new double[w.Length];
        while (!progress.ShouldStop(w, sweeps.Improve(w, uw)))
        {
            if (damping.IsNeeded())
            {
                Damping.Step(w, uw);
            }
            else
            {
                double meanChange = Vectors.SumOfDifferences(uw, w) / w.Length;
                double gain = Math.Clamp(meanChange, progress.Best.Gain.Lower, progress.Best.Gain.Upper);
                sweeps.GaussSeidel(w, schedule.OrderOfSweep(progress.NextIteration), charge: gain);
            }

            RelativeValueIteration.MakeRelative(w);
        }
    }
}
