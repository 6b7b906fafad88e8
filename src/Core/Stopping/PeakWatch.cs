namespace StochasticGames;

/// <summary>
/// Follows a number that goes up and down. It cuts the iterations into spans, and compares their greatest numbers.
/// </summary>
/// <param name="progress">A peak has fallen if it is below this share of the one before.</param>
internal sealed class PeakWatch(double progress)
{
    private double earlierPeak = double.PositiveInfinity;
    private double peak;
    private int length;

    /// <summary>Whether the last whole span's peak has fallen.</summary>
    public bool AreFalling { get; private set; }

    public void Note(double number, double span)
    {
        peak = Math.Max(peak, number);
        length++;
        if (length < span)
        {
            return;
        }

        AreFalling = peak < progress * earlierPeak;
        earlierPeak = peak;
        peak = 0;
        length = 0;
    }
}
