namespace StochasticGames.Reference.Multigrid;

/// <summary>Lets a long query be cancelled.</summary>
internal static class Cancellable
{
    /// <summary>
    /// The same items, but <see cref="OperationCanceledException"/> in place of the first after cancellation.
    /// </summary>
    public static IEnumerable<T> Until<T>(this IEnumerable<T> items, CancellationToken cancellation)
    {
        foreach (T item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return item;
        }
    }
}
