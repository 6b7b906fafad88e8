namespace StochasticGames.Verification.Reach;

/// <summary>Where in its list the best control is planted.</summary>
internal static class BestPlace
{
    /// <summary>So many nodes in a row have every kind of place between them.</summary>
    public const int Turns = 6;

    /// <summary>
    /// The last place, which a dropped tail misses and a narrow index cannot hold; the first; the middle; the last but
    /// one; and two at random.
    /// </summary>
    public static int Among(int count, int node, Noise noise) =>
        (node % Turns) switch
        {
            0 => count - 1,
            1 => 0,
            2 => count / 2,
            3 => Math.Max(0, count - 2),
            _ => noise.For(node).Below(count),
        };
}
