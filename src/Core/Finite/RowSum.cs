namespace StochasticGames.Finite;

/// <summary>The rules on what an outcome's probabilities may sum to.</summary>
internal static class RowSum
{
    /// <summary>Taken as it is: what printing to 15 digits, or normalizing in floating point, leaves behind.</summary>
    public const double Accepted = 1e-12;

    /// <summary>
    /// Rescaled with a warning: twenty probabilities printed to six decimals are at most this far off.
    /// </summary>
    public const double Rescaled = 1e-5;

    /// <summary>Where rows may fall short on purpose, only a few units in the last place count as rounding.</summary>
    public const double LeastLeak = 1e-15;

    /// <summary>
    /// If no row may fall short, each sums to 1 or has no transition at all, and this tells the two apart.
    /// </summary>
    public const double FullMassOfStochasticRows = 0.5;

    public const string GiveMoreDigits = "; if they are rounded, give more digits, or fractions such as 1/3";

    public const string NoRates = "rates cannot be solved here";

    /// <summary>
    /// Whether cutting each probability to the decimals that they all have explains why they miss 1, as in 0.33, 0.33,
    /// 0.33.
    /// </summary>
    public static bool LooksRounded(ReadOnlySpan<double> probabilities)
    {
        // One decimal is a modeller's choice, and beyond six a row is rescaled. Rounding errors cancel too well to
        // explain more than the gap.
        const int fewestDecimals = 2;
        const int mostDecimals = 6;
        const double widestGap = 0.03;
        int decimals = 0;
        foreach (double p in probabilities)
        {
            while (decimals <= mostDecimals && Math.Abs(Math.Round(p, decimals) - p) > LeastLeak)
            {
                decimals++;
            }
        }

        // Each entry is off by less than a unit in its last place, so the sum by at most one unit fewer than their
        // number.
        double gap = Math.Abs(Of(probabilities) - 1);
        double explained = (probabilities.Length - 1) * Math.Pow(10, -decimals);
        return decimals is >= fewestDecimals and <= mostDecimals
            && gap > Accepted
            && gap <= Math.Min(explained, widestGap) + Accepted;
    }

    /// <summary>The sum with Neumaier's compensation: its nearest neighbours enclose the exact sum.</summary>
    public static double Of(ReadOnlySpan<double> probabilities)
    {
        double sum = 0;
        double lost = 0;
        foreach (double p in probabilities)
        {
            double next = sum + p;
            lost += sum >= p ? sum - next + p : p - next + sum;
            sum = next;
        }

        return sum + lost;
    }
}
