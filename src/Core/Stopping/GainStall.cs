namespace StochasticGames;

/// <summary>When an average-reward iteration gives up, judged by the width of its bounds on the gain.</summary>
/// <param name="patience">How many iterations may pass without the bounds narrowing.</param>
internal sealed class GainStall(int patience)
{
    /// <summary>The bounds have narrowed if their width is below this share of the record.</summary>
    private const double Narrowing = 0.99;

    /// <summary>Bounds within this factor of the width that rounding alone gives have little left to gain.</summary>
    private const double AtRounding = 2;

    /// <summary>The patience once the bounds have little left to gain.</summary>
    private const int PatienceAtRounding = 2;

    /// <summary>A stall within this factor of the width that rounding alone gives is put down to rounding.</summary>
    private const double NearRounding = 64;

    /// <summary>Sweeps are cheap and may narrow the bounds very slowly, so they get this many on any game.</summary>
    private const int LeastSweeps = 10_000;

    private readonly StallWatch watch = new(Narrowing);

    /// <summary>The last width that counted as a narrowing; infinite before the first.</summary>
    public double Record => watch.Record;

    /// <summary>The patience of a method that only sweeps, where a change may cross one state in each sweep.</summary>
    public static int PatienceOfSweeps(int stateCount) => LeastSweeps + (2 * stateCount);

    /// <summary>Takes note of iterate <paramref name="n"/>, and says why to give up, or null to go on.</summary>
    /// <param name="n">The number of the iterate.</param>
    /// <param name="width">The width of its bounds.</param>
    /// <param name="bestWidth">The width of the narrowest bounds so far, this iterate's included.</param>
    /// <param name="bestRoundingWidth">The part of that width which allows for rounding.</param>
    public Stop? ReasonToGiveUp(int n, double width, double bestWidth, double bestRoundingWidth)
    {
        watch.Note(n, width);
        bool atRounding = bestWidth <= AtRounding * bestRoundingWidth;
        if (watch.IdleIterations <= (atRounding ? PatienceAtRounding : patience))
        {
            return null;
        }

        return bestWidth <= NearRounding * bestRoundingWidth ? Stop.RoundingLimit : Stop.GainStalled;
    }
}
