namespace StochasticGames.Isaacs;

/// <summary>
/// The Péclet number of an axis, |drift| × step / (2 × diffusion). Central differences are monotone where it is at
/// most 1. The diffusion is what any cross terms leave of it.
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
        double[] all = new double[problem.CoefficientCount];
        problem.Evaluate(x, a, b, all);
        Coefficients coefficients = problem.View(all);

        double[] numbers = new double[x.Length];
        for (int k = 0; k < x.Length; k++)
        {
            double drift = coefficients.Drift[k] + controls[layout.AlphaStart + k] + controls[layout.BetaStart + k];

            // At a constrained end the difference is one-sided under either scheme.
            if (drift != 0 && problem.Grid.Axes[k].InwardIfConstrained(x[k]) == 0)
            {
                double taken = CrossLimit.Taken(problem.Pairs, coefficients.Cross, steps, k);
                double diffusion = Math.Max(coefficients.Diffusion[k] - taken, 0);
                numbers[k] = Math.Abs(drift) * steps[k] / (2 * diffusion);
            }
        }

        return numbers;
    }
}
