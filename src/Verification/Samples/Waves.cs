namespace StochasticGames.Verification.Samples;

internal static class Waves
{
    /// <summary>A smooth function of x between −1 and 1, which is another one for each seed and number.</summary>
    public static double At(int seed, double number, ReadOnlySpan<double> x)
    {
        double angle = seed + (12.9 * number);
        for (int k = 0; k < x.Length; k++)
        {
            angle += 4 * Math.Sin(seed + number + k) * x[k];
        }

        return Math.Sin(angle);
    }

    /// <summary>The same as a formula of x0, x1, ….</summary>
    public static string Formula(int seed, string number, int dimension) =>
        $"sin({seed} + 12.9 * ({number}){string.Concat(Enumerable.Range(0, dimension).Select(k => $" + 4 * sin({seed} + ({number}) + {k}) * x{k}"))})";
}
