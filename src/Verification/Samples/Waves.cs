namespace StochasticGames.Verification.Samples;

/// <summary>
/// Smooth random functions, for a sample's coefficients. Each is also a formula, for the sample's file.
/// </summary>
internal static class Waves
{
    /// <summary>Far from a multiple of π, so that waves with neighbouring numbers are unalike.</summary>
    private const double PhasePerNumber = 12.9;

    /// <summary>In radians per unit of length: a wave turns about once across a sample's box.</summary>
    private const int HighestFrequency = 4;

    /// <summary>A smooth function of x between −1 and 1, which is another one for each seed and number.</summary>
    public static double At(int seed, double number, ReadOnlySpan<double> x)
    {
        double angle = seed + (PhasePerNumber * number);
        for (int k = 0; k < x.Length; k++)
        {
            angle += HighestFrequency * Math.Sin(seed + number + k) * x[k];
        }

        return Math.Sin(angle);
    }

    /// <summary>The same as a formula of x0, x1, ….</summary>
    public static string Formula(int seed, string number, int dimension)
    {
        string angle = FormattableString.Invariant($"{seed} + {PhasePerNumber} * ({number})");
        for (int k = 0; k < dimension; k++)
        {
            angle += $" + {HighestFrequency} * sin({seed} + ({number}) + {k}) * x{k}";
        }

        return $"sin({angle})";
    }
}
