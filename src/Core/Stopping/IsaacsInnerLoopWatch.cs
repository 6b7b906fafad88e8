namespace StochasticGames;

/// <summary>
/// When either engine gives up on one inner loop of nested policy iteration. Each real improvement of MIN's policy
/// lowers the values, so a sum that does not fall shows that rounding has taken over.
/// </summary>
internal sealed class IsaacsInnerLoopWatch
{
    /// <summary>A fall of less than this share of ‖v‖₂, which is 16 roundings, does not count.</summary>
    private const double LeastFall = 16.0 / (1L << 53);

    private double earlierSum = double.PositiveInfinity;

    /// <summary>Takes the values after one more linear solve.</summary>
    /// <param name="sum">Σ v.</param>
    /// <param name="length">‖v‖₂.</param>
    public bool HasStalled(double sum, double length)
    {
        bool hasFallen = sum < earlierSum - (LeastFall * length);
        earlierSum = sum;
        return !hasFallen;
    }
}
