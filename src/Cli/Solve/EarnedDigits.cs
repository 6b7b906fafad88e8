using System.Globalization;

namespace StochasticGames.Cli.Solve;

/// <summary>
/// A number that is rounded to the last digit that its error leaves a meaning, and that error, enlarged by the
/// rounding.
/// </summary>
internal sealed record EarnedDigits(string Number, string Error)
{
    private const int MostDigits = 8;

    /// <summary>A digit that may be off by more than this says nothing.</summary>
    private const int MostUnits = 5;

    /// <summary>Outside these powers of ten a number is written with an exponent.</summary>
    private const int LeastPlainPlace = -9;

    private const int MostPlainPlace = 0;

    public static EarnedDigits Of(double value, double error)
    {
        if (!double.IsNormal(error))
        {
            return new EarnedDigits(Wording.Nearest(value, MostDigits), Wording.Nearest(error, 1));
        }

        int place = value == 0 ? Exponent(error) : Math.Max(Exponent(error), Exponent(value) + 1 - MostDigits);
        while (true)
        {
            double unit = Math.Pow(10, place);
            double units = Math.Round(value / unit);
            double errorUnits = Math.Ceiling((error / unit) + Math.Abs((value / unit) - units));
            if (errorUnits <= MostUnits)
            {
                return new EarnedDigits(Written(units, place), Written(errorUnits, place));
            }

            place++;
        }
    }

    private static int Exponent(double x) => (int)Math.Floor(Math.Log10(Math.Abs(x)));

    /// <summary>
    /// units × 10^place, with every digit down to that place and none below: 0.50, but 1.2e+04 for 12 thousands.
    /// </summary>
    private static string Written(double units, int place)
    {
        double number = (units * Math.Pow(10, place)) + 0.0;
        if (place is >= LeastPlainPlace and <= MostPlainPlace)
        {
            return number.ToString($"F{-place}", CultureInfo.InvariantCulture);
        }

        return units == 0
            ? "0"
            : number.ToString($"0.{new string('0', Exponent(units))}e+00", CultureInfo.InvariantCulture);
    }
}
