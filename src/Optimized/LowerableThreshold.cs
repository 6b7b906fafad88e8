namespace StochasticGames.Optimized;

/// <summary>
/// A threshold that is too dear for a test to reach, and that a test may therefore lower. The lower value holds for
/// that test's solves and the threads that work for them, and for no test that runs beside it.
/// </summary>
/// <remarks>A look costs a few nanoseconds, so a threshold in an inner loop stays a constant.</remarks>
internal sealed class LowerableThreshold(long usual)
{
    private readonly AsyncLocal<Lowering?> current = new();

    public long Value => current.Value?.Value ?? usual;

    public bool IsExceededBy(long size)
    {
        bool isExceeded = size > Value;
        if (isExceeded && current.Value is { } lowering)
        {
            lowering.WasExceeded = true;
        }

        return isExceeded;
    }

    /// <summary>Lowers the threshold until the result is disposed of.</summary>
    public Lowering LowerTo(long value)
    {
        var lowering = new Lowering(this, value, current.Value);
        current.Value = lowering;
        return lowering;
    }

    internal sealed class Lowering(LowerableThreshold threshold, long value, Lowering? outer) : IDisposable
    {
        public long Value => value;

        /// <summary>Shows a test that its solve took the large path.</summary>
        public bool WasExceeded { get; set; }

        public void Dispose() => threshold.current.Value = outer;
    }
}
