namespace StochasticGames.Optimized;

/// <summary>The sizes at which the kernels that all families share take another path.</summary>
internal static class SharedThresholds
{
    /// <summary>
    /// From this many terms on, <see cref="Kernel.Gather"/> pays for a call and sums in vector lanes.
    /// </summary>
    internal const int LongRow = 16;

    /// <summary>
    /// A longer row is cut in halves, which keeps its rounding within <see cref="Kernel.GatherDepth"/>.
    /// </summary>
    internal const int GatherBlock = 64;

    /// <summary>
    /// The operations in a chunk: about 15 µs of multiply-adds, enough to pay for handing it to a thread.
    /// </summary>
    internal const long ChunkWork = 16_384;

    /// <summary>Work that would make fewer chunks stays on the calling thread.</summary>
    internal const int LeastChunksToShare = 4;

    /// <summary>Beyond this many chunks, more work makes them longer.</summary>
    internal const int MostChunks = 256;

    /// <summary>More threads than this for each core only cost scratch memory.</summary>
    internal const int MostThreadsPerCore = 4;
}
