namespace StochasticGames.Isaacs;

/// <summary>
/// One implicit Euler step back in time. It adds (later − v)/Δt to the stationary equation, which is a discount rate of
/// 1/Δt and a reward of later/Δt.
/// </summary>
/// <param name="Length">Δt.</param>
/// <param name="Later">The values at t + Δt.</param>
internal sealed record ImplicitStep(double Length, double[] Later)
{
    /// <summary>The residual that rounding leaves, as a share of the largest |value|: 32 roundings.</summary>
    private const double RoundingResidual = 32.0 / (1L << 53);

    /// <summary>
    /// Play lasts no longer than Δt on average, which bounds the duration without a linear solve. It is null if that
    /// bound is so large that rounding would keep the estimated error above the tolerance.
    /// </summary>
    /// <param name="scale">What the equation is multiplied by in a residual.</param>
    /// <param name="tolerance">This step's.</param>
    public double? DurationBound(double scale, double tolerance)
    {
        double bound = Math.Max(1, Length / scale);
        return bound == 1 || bound * RoundingResidual <= tolerance ? bound : null;
    }
}
