namespace StochasticGames;

/// <summary>
/// The questions that every family asks after each iteration, and their order. Each engine answers for itself whether
/// an iterate has converged. The engines may share when to give up, since that cannot make a wrong number look right.
/// </summary>
/// <typeparam name="TMeasure">
/// What the engine has measured of an iterate, such as its residual or its bounds.
/// </typeparam>
internal abstract class StoppingRule<TMeasure>(int maxIterations, CancellationToken cancellation)
{
    /// <summary>Why the iteration ends at iterate <paramref name="n"/>, or null if it goes on.</summary>
    public Stop? Check(int n, TMeasure measure)
    {
        if (HasConverged(measure))
        {
            return Stop.Converged;
        }

        if (cancellation.IsCancellationRequested)
        {
            return Stop.Cancelled;
        }

        if (ReasonToGiveUp(n, measure) is { } reason)
        {
            return reason;
        }

        if (n >= maxIterations)
        {
            return Stop.IterationLimit(n);
        }

        return null;
    }

    /// <summary>Whether the iterate meets the tolerance, or the paper's threshold if the options give one.</summary>
    protected abstract bool HasConverged(TMeasure measure);

    /// <summary>
    /// Why further iterations would not help (rounding, a cycle, a stall or divergence), or null if they may.
    /// </summary>
    protected abstract Stop? ReasonToGiveUp(int n, TMeasure measure);
}
