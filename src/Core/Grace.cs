namespace StochasticGames;

/// <summary>
/// Lets work go on for a little while after a cancellation, so that a small problem still gets a whole answer. It
/// counts work and not time, so the result does not depend on the machine.
/// </summary>
/// <param name="allowance">The work that takes some tenths of a second at most, in the caller's unit.</param>
/// <param name="cancellation">The token.</param>
internal sealed class Grace(long allowance, CancellationToken cancellation)
{
    private long left = allowance;

    /// <summary>Counts work that is about to be done. False if it must not be done.</summary>
    public bool Allows(long work)
    {
        if (!cancellation.IsCancellationRequested)
        {
            return true;
        }

        left -= work;
        return left >= 0;
    }

    /// <exception cref="OperationCanceledException">The work must not be done.</exception>
    public void Spend(long work)
    {
        if (!Allows(work))
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
