namespace StochasticGames.Cli.Solve;

/// <summary>Prints a number that is only known to lie between two bounds.</summary>
internal static class ProvenDigits
{
    /// <summary>Stands for a number of which not even the first digit is known.</summary>
    public const string Unknown = "?";

    /// <summary>
    /// The longest rounding, of at most <paramref name="mostDigits"/> digits, that all numbers between the bounds
    /// share.
    /// </summary>
    public static string Of(double lower, double upper, int mostDigits)
    {
        for (int digits = mostDigits; digits > 0; digits--)
        {
            string text = Wording.Nearest(lower, digits);
            if (text == Wording.Nearest(upper, digits))
            {
                return text;
            }
        }

        return Unknown;
    }
}
