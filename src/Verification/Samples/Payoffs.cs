using System.Globalization;
using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Families of payoffs, and table shapes, on which solvers are known to go wrong. A family is a generator of payoffs,
/// and one is drawn for a whole game.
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

    /// <summary>The plain families, sometimes at a tiny or huge scale.</summary>
    public static Gen<Gen<double>> Scaled { get; } =
        from plain in Plain
        from scale in Gen.Frequency((3, Gen.Constant(1.0)), (1, Gen.Elements(ExtremelyTiny, Tiny, Huge, ExtremelyHuge)))
        select plain.Select(x => x * scale);

    /// <summary>Scales and offsets that any solver in doubles should take.</summary>
    public static Gen<Gen<double>> Ordinary { get; } =
        from plain in Plain
        from change in Gen.Frequency((5, Gen.Constant(new Change())), (2, OrdinaryChanges))
        select plain.Select(x => (x * change.Scale) + change.Offset);

    /// <summary>The scaled families, and also a large offset or rare huge penalties.</summary>
    public static Gen<Gen<double>> Family { get; } = Gen.Frequency((8, Scaled), (1, Offset), (1, Penalized));

    /// <summary>Payoffs of ordinary size, with many ties or none.</summary>
    private static Gen<Gen<double>> Plain => Gen.Elements(Whole(0, 1), Whole(-3, 3), Real, Real);

    private static Gen<Gen<double>> Offset =>
        from plain in Plain
        from offset in Gen.Elements(LargeOffset, -LargeOffset)
        select plain.Select(x => x + offset);

    private static Gen<Gen<double>> Penalized =>
        Plain.Select(plain => Gen.Frequency((7, plain), (1, Gen.Elements(Penalty, -Penalty))));

    private static Gen<Change> OrdinaryChanges =>
        Gen.Elements(
            new Change(Scale: Tiny),
            new Change(Scale: Huge),
            new Change(Offset: LargeOffset),
            new Change(Offset: NegativeOffset)
        );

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

    /// <summary>0, 1, 2, …, with now and then i − 1 in place of i.</summary>
    private static Gen<int[]> IndicesWithRepeats(int count) =>
        from draws in Gen.Choose(0, RepeatOdds - 1).ArrayOf(count)
        select draws.Select((draw, i) => draw == 0 && i > 0 ? i - 1 : i).ToArray();

    private sealed record Change(double Scale = 1, double Offset = 0);
}
