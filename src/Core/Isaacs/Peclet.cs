namespace StochasticGames.Isaacs;

/// <summary>
/// The Péclet number of an axis, |drift| × step / (2 × diffusion). Central differences are monotone where it is at
/// most 1.
/// </summary>
internal static class Peclet
{
    /// <summary>1, with room for rounding.</summary>
    public const double Limit = 1.0000005;

    /// <summary>The number of each axis at x, under controls in the order of <see cref="ControlLayout"/>.</summary>
    public static double[] Numbers(IsaacsProblem problem, double[] x, double[] controls, double[] steps)
    {
        var layout = new ControlLayout(problem);
        ReadOnlySpan<double> a = controls.AsSpan(..layout.AlphaStart);
        ReadOnlySpan<double> b = controls.AsSpan(layout.BStart..layout.BetaStart);
        var coefficients = new Coefficients(new double[Coefficients.Count(x.Length)]);
        problem.Evaluate(x, a, b, coefficients.All);

        double[] numbers = new double[x.Length];
        for (int k = 0; k < x.Length; k++)
        {
            double drift = coefficients.Drift[k] + controls[layout.AlphaStart + k] + controls[layout.BetaStart + k];
            if (drift != 0)
            {
                // A diffusion of −0 must give +∞ too.
                numbers[k] = Math.Abs(drift) * steps[k] / (2 * Math.Abs(coefficients.Diffusion[k]));
            }
        }

        return numbers;
    }
}
