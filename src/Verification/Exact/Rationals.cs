using System.Numerics;
using Fractions;

namespace StochasticGames.Verification.Exact;

/// <summary>Doubles to fractions without rounding, and back with a known direction of rounding.</summary>
internal static class Rationals
{
    /// <summary>The bits of a double after its leading one.</summary>
    private const int FractionBits = 52;

    /// <summary>A quotient is first cut to about this many bits, which are more than a double holds.</summary>
    private const int QuotientBits = 64;

    /// <summary>Not <c>Fraction.FromDouble</c>, which misreads −0.</summary>
    public static Fraction Of(double x)
    {
        if (x == 0)
        {
            return Fraction.Zero;
        }

        if (double.IsInfinity(x))
        {
            return x > 0 ? Fraction.PositiveInfinity : Fraction.NegativeInfinity;
        }

        // x = digits · 2^exponent, with whole digits.
        int exponent = Math.ILogB(x) - FractionBits;
        var digits = new BigInteger(Math.ScaleB(x, -exponent));
        return exponent >= 0 ? new Fraction(digits << exponent) : new Fraction(digits, BigInteger.One << -exponent);
    }

    public static Fraction[] Of(ReadOnlySpan<double> values)
    {
        var exact = new Fraction[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            exact[i] = Of(values[i]);
        }

        return exact;
    }

    public static Fraction Sum(this IEnumerable<Fraction> terms) =>
        terms.Aggregate(Fraction.Zero, (sum, term) => sum + term);

    /// <summary>The lesser of the two in each entry.</summary>
    public static Fraction[] Least(Fraction[] a, Fraction[] b) => [.. a.Zip(b, (x, y) => x < y ? x : y)];

    /// <summary>Weights scaled to sum to 1 exactly.</summary>
    public static Fraction[] Distribution(ReadOnlySpan<double> weights)
    {
        Fraction[] exact = Of(weights);
        Fraction sum = exact.Sum();
        return [.. exact.Select(weight => weight / sum)];
    }

    /// <summary>The greatest double that is not above x.</summary>
    public static double Floor(Fraction x)
    {
        if (x.IsInfinity || x.IsZero)
        {
            return x.ToDouble();
        }

        // Start two doubles above the approximation, and step down until exact arithmetic agrees.
        double above = Math.BitIncrement(Math.BitIncrement(Approximate(x)));
        double floor = Math.Min(above, double.MaxValue);
        while (Of(floor) > x)
        {
            floor = Math.BitDecrement(floor);
        }

        return floor;
    }

    /// <summary>The least double that is not below x. Subtracting from 0 avoids −0.</summary>
    public static double Ceiling(Fraction x) => 0 - Floor(-x);

    /// <summary>A double next to x, however long the numerator and the denominator are.</summary>
    private static double Approximate(Fraction x)
    {
        int magnitude = (int)(BigInteger.Abs(x.Numerator).GetBitLength() - x.Denominator.GetBitLength());
        int shift = QuotientBits - magnitude;
        BigInteger leadingBits =
            shift >= 0 ? (x.Numerator << shift) / x.Denominator : x.Numerator / (x.Denominator << -shift);
        return Math.ScaleB((double)leadingBits, -shift);
    }
}
