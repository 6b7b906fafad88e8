namespace StochasticGames;

/// <summary>
/// Follows a number that should fall, such as a residual, and counts the iterations since it last did.
/// </summary>
/// <param name="progress">
/// A number counts as a fall if it is below this share of the record, the last one that counted.
/// </param>
internal sealed class StallWatch(double progress)
{
    private int recordIteration;

    /// <summary>The last number that counted as a fall.</summary>
    public double Record { get; private set; } = double.PositiveInfinity;

    /// <summary>The iterations from <see cref="Record"/> to the last number.</summary>
    public int IdleIterations { get; private set; }

    public void Note(int n, double number)
    {
        if (number < progress * Record)
        {
            Restart(n, number);
            return;
        }

        IdleIterations = n - recordIteration;
    }

    /// <summary>Takes the number for the record, whether or not it is a fall.</summary>
    public void Restart(int n, double number)
    {
        Record = number;
        recordIteration = n;
        IdleIterations = 0;
    }
}
