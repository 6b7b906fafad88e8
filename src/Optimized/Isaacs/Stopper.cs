namespace StochasticGames.Optimized.Isaacs;

/// <summary>Who stops at a node. An interpolated policy may have both, and then MAX's stop holds.</summary>
[Flags]
internal enum Stopper : byte
{
    Nobody = 0,
    Max = 1,
    Min = 2,
}
