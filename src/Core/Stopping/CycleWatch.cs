namespace StochasticGames;

/// <summary>
/// Brent's cycle detection: each iterate is compared with a landmark, an earlier iterate that is replaced at each power
/// of two. The watch keeps its own copies, in two vectors that it allocates once.
/// </summary>
/// <param name="canCycle">Whether to look for periods above 1. If not, only an iterate that stays put is found.</param>
/// <param name="distance">The engine's distance between two iterates.</param>
internal sealed class CycleWatch(bool canCycle, Func<double[], double[], double> distance)
{
    /// <summary>
    /// An iterate has returned if it is this much nearer to the landmark than to the last iterate. A converging
    /// sequence would need a discount above 1 − 1e-9 for that.
    /// </summary>
    private const double ReturnRatio = 1e-9;

    private double[]? previous;
    private double[]? landmark;
    private int landmarkIteration;

    /// <summary>
    /// The period with which iterate <paramref name="n"/> repeats an earlier one, or null if it does not.
    /// </summary>
    public int? Period(int n, double[] v)
    {
        int? period = Compare(n, v);
        previous = Copy(v, previous);
        if (canCycle && (n == 0 || int.IsPow2(n)))
        {
            landmark = Copy(v, landmark);
            landmarkIteration = n;
        }

        return period;
    }

    private int? Compare(int n, double[] v)
    {
        if (previous is null)
        {
            return null;
        }

        double step = distance(v, previous);
        if (step == 0)
        {
            return 1;
        }

        if (landmark is not null && distance(v, landmark) <= ReturnRatio * step)
        {
            return n - landmarkIteration;
        }

        return null;
    }

    private static double[] Copy(double[] v, double[]? buffer)
    {
        buffer ??= new double[v.Length];
        v.CopyTo(buffer, 0);
        return buffer;
    }
}
