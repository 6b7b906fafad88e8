using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Classes of input that take turns, so that each is drawn under every seed. A law's cases have consecutive turns,
/// which generators get as FsCheck's size. Each round of turns has every class once, in an order of its own.
/// </summary>
internal static class Turns
{
    /// <summary>The multiplier of the FNV-1a hash.</summary>
    private const ulong HashPrime = 0x100000001B3;

    /// <summary>
    /// Any run of twice as many cases as there are classes has them all. It must be drawn outside a filter, since that
    /// changes the size.
    /// </summary>
    /// <param name="name">Lists with different names are shuffled independently.</param>
    /// <param name="classes">A class that is listed twice has two turns in a round.</param>
    public static Gen<T> Among<T>(string name, params T[] classes) =>
        Gen.Sized(turn =>
        {
            (int round, int place) = Math.DivRem(turn, classes.Length);
            T[] order = [.. classes];
            new Random(Hash((ulong)round, name).GetHashCode()).Shuffle(order);
            return Gen.Constant(order[place]);
        });

    /// <summary>The same in every process, unlike the hash code of a string.</summary>
    public static ulong Hash(ulong start, string text)
    {
        ulong hash = start;
        foreach (char character in text)
        {
            hash = unchecked((hash ^ character) * HashPrime);
        }

        return hash;
    }
}
