using System.Globalization;
using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Families of payoffs, and table shapes, on which solvers are known to go wrong. A family is a generator of payoffs,
/// and they take turns from one game to the next.
/// </summary>
internal static class Payoffs
{
    // Scales at which an absolute tolerance fails.
    private const double Tiny = 1e-9;
    private const double Huge = 1e12;

    // Scales at which the product of two payoffs underflows or overflows.
    private const double ExtremelyTiny = 1e-200;
    private const double ExtremelyHuge = 1e200;

    /// <summary>Leaves the differences between payoffs in their last ten digits.</summary>
    private const double LargeOffset = 1e6;

    /// <summary>Makes every payoff negative.</summary>
    private const double NegativeOffset = -10;

    private const double Penalty = 1e9;

    /// <summary>One row or column in so many repeats the one before.</summary>
    private const int RepeatOdds = 10;

    /// <summary>In (−1, 1), with all bits in use, since the divisor is a prime.</summary>
    public static Gen<double> Real { get; } = Gen.Choose(-1_000_000, 1_000_000).Select(k => k / 1_000_003.0);

    /// <summary>Mostly small, and otherwise next to a vector width.</summary>
    public static Gen<int> Size { get; } =
        Gen.Frequency((12, Gen.Choose(1, 4)), (3, Gen.Elements(5, 7, 8, 9)), (1, Gen.Elements(15, 16, 17)));

    /// <summary>The plain families, one time in four at a tiny or huge scale.</summary>
    public static Gen<Gen<double>> Scaled { get; } = Turns.Among("scaled payoffs", ScaledFamilies());

    /// <summary>Scales and offsets that any solver in doubles should take.</summary>
    public static Gen<Gen<double>> Ordinary { get; } = Turns.Among("ordinary payoffs", OrdinaryFamilies());

    /// <summary>The scaled families, and also a large offset or rare huge penalties.</summary>
    public static Gen<Gen<double>> Family { get; } =
        Turns.Among<Gen<double>>("payoffs", [.. ScaledFamilies(), .. OffsetFamilies(), .. PenalizedFamilies()]);

    /// <summary>Payoffs of ordinary size, with many ties or none.</summary>
    private static Gen<double>[] Plain => [Whole(0, 1), Whole(-3, 3), Real];

    /// <summary>Whole numbers, both ends included.</summary>
    public static Gen<double> Whole(int least, int greatest) => Gen.Choose(least, greatest).Select(k => (double)k);

    /// <summary>A table in which some rows and columns repeat the one before.</summary>
    public static Gen<T[][]> Table<T>(Gen<T> entry, int rows, int columns) =>
        from table in entry.ArrayOf(columns).ArrayOf(rows)
        from sourceRows in IndicesWithRepeats(rows)
        from sourceColumns in IndicesWithRepeats(columns)
        select Array.ConvertAll(sourceRows, i => Array.ConvertAll(sourceColumns, j => table[i][j]));

    /// <summary>
    /// Simpler numbers to try in place of x. Only those listed before x itself count, so shrinking ends.
    /// </summary>
    public static IEnumerable<double> Shrink(double x)
    {
        double oneDigit = double.Parse(Wording.Nearest(x, 1), CultureInfo.InvariantCulture);
        double[] simplestFirst = [0, 1, -1, 2, oneDigit, Math.Round(x, 1), Math.Round(x, 3)];
        return simplestFirst.TakeWhile(simpler => simpler != x).Distinct();
    }

    private static Gen<double>[] ScaledFamilies()
    {
        List<Gen<double>> families = [];
        foreach (double scale in (double[])[ExtremelyTiny, Tiny, Huge, ExtremelyHuge])
        {
            families.AddRange(Changed(scale, offset: 0));
        }

        return WithUnchanged(families, eachTimes: 9);
    }

    private static Gen<double>[] OrdinaryFamilies() =>
        WithUnchanged(
            [
                .. Changed(Tiny, offset: 0),
                .. Changed(Huge, offset: 0),
                .. Changed(scale: 1, LargeOffset),
                .. Changed(scale: 1, NegativeOffset),
            ],
            eachTimes: 7
        );

    private static Gen<double>[] OffsetFamilies() =>
        [.. Changed(scale: 1, LargeOffset), .. Changed(scale: 1, -LargeOffset)];

    private static Gen<double>[] PenalizedFamilies()
    {
        Gen<double> penalty = Gen.Elements(Penalty, -Penalty);
        Gen<double>[] penalized = Array.ConvertAll(Plain, plain => Gen.Frequency((7, plain), (1, penalty)));
        return [.. penalized, .. penalized];
    }

    private static Gen<double>[] Changed(double scale, double offset) =>
        Array.ConvertAll(Plain, plain => plain.Select(x => (x * scale) + offset));

    /// <summary>Adds the plain families so many times each, and <see cref="Real"/> twice as often.</summary>
    private static Gen<double>[] WithUnchanged(List<Gen<double>> families, int eachTimes)
    {
        for (int k = 0; k < eachTimes; k++)
        {
            families.AddRange([.. Plain, Real]);
        }

        return [.. families];
    }

    /// <summary>0, 1, 2, …, with now and then i − 1 in place of i.</summary>
    private static Gen<int[]> IndicesWithRepeats(int count) =>
        from draws in Gen.Choose(0, RepeatOdds - 1).ArrayOf(count)
        select draws.Select((draw, i) => draw == 0 && i > 0 ? i - 1 : i).ToArray();
}
