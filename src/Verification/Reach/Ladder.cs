using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Verification.Laws;
using static System.FormattableString;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// The sizes that one dimension of a problem is taken through, while the others stay small. One case of such a law
/// climbs the whole ladder, so every size is tried under every seed, and the first to fail is the smallest.
/// </summary>
internal static class Ladder
{
    /// <summary>Up to here every size is tried.</summary>
    public const int PastEveryRemainder = 17;

    /// <summary>The first high size. Work that grows with the square of a dimension ends here.</summary>
    public const int PastThousand = 1_031;

    /// <summary>A high size that a signed 16-bit number cannot count.</summary>
    public const int PastShort = 32_775;

    /// <summary>The last high size.</summary>
    public const int Top = 65_543;

    /// <summary>Every remainder past a vector of up to eight lanes, and sizes around 32, 64, 128 and 256.</summary>
    public static IReadOnlyList<int> Low { get; } =
    [.. Enumerable.Range(1, PastEveryRemainder), 32, 33, 39, 64, 65, 71, 135, 256, 263];

    /// <summary>Seven past 2¹⁰, 2¹², 2¹⁵ and 2¹⁶, which leaves a tail at every vector width.</summary>
    public static IReadOnlyList<int> High { get; } = [PastThousand, 4_103, PastShort, Top];

    /// <summary>The first and the last high size, for a dimension in which each is costly.</summary>
    public static IReadOnlyList<int> HighEnds { get; } = [PastThousand, Top];

    public static IReadOnlyList<int> Axes { get; } = [1, 2, 3, 4, 5];

    /// <summary>The low sizes, without those that are too small for a dimension.</summary>
    public static IEnumerable<int> LowFrom(int least) => Low.Where(size => size >= least);

    /// <param name="subject">What holds, such as "a linear system is solved".</param>
    /// <param name="dimension">What the sizes count, such as "rows".</param>
    /// <param name="sizes">In rising order.</param>
    /// <param name="check">Tries one size, through <see cref="Rung.Try"/>.</param>
    public static Law Climb(string subject, string dimension, IEnumerable<int> sizes, Action<Rung> check)
    {
        int[] rungs = [.. sizes];
        string range = rungs.Length == 1 ? Invariant($"{rungs[0]:N0}") : Invariant($"{rungs[0]:N0} to {rungs[^1]:N0}");
        string statement = $"reach: {subject} with {range} {dimension}";
        Arbitrary<Noise> data = Gen.Choose(0, int.MaxValue - 1).Select(seed => new Noise((ulong)seed)).ToArbitrary();
        return Law.Once(statement, data, noise => ClimbOnce(dimension, rungs, noise, check));
    }

    /// <summary>
    /// What a solver declines is thrown last, so that it hides no failure in what the solver does take.
    /// </summary>
    private static void ClimbOnce(string dimension, int[] sizes, Noise noise, Action<Rung> check)
    {
        NotSupportedException? declined = null;
        foreach (int size in sizes)
        {
            var rung = new Rung(dimension, size, noise.For(size));
            check(rung);
            declined ??= rung.Declined;
        }

        if (declined is not null)
        {
            throw declined;
        }
    }
}
