namespace StochasticGames.Isaacs;

/// <summary>Fills in the equation's coefficients at one state, under one control of each player.</summary>
/// <param name="x">The state, with an entry for each axis.</param>
/// <param name="a">MAX's control, which is empty if MAX has none.</param>
/// <param name="b">MIN's control, likewise.</param>
/// <param name="coefficients">What to fill in. All start at 0.</param>
public delegate void IsaacsDynamics(
    ReadOnlySpan<double> x,
    ReadOnlySpan<double> a,
    ReadOnlySpan<double> b,
    Coefficients coefficients
);

/// <summary>
/// The coefficients of Σ (diffusionᵢ vᵢᵢ + driftᵢ vᵢ) + Σ crossᵢⱼ vᵢⱼ − discountRate·v + reward at one point.
/// </summary>
public readonly ref struct Coefficients
{
    /// <summary>Lets a solver of your own call <see cref="IsaacsProblem.Dynamics"/>.</summary>
    /// <param name="all">
    /// Holds the coefficients: exactly <see cref="Count"/> numbers, which must be 0 before each call.
    /// </param>
    public Coefficients(Span<double> all) => All = all;

    /// <summary>The same, for a problem with <see cref="IsaacsProblem.CorrelatedAxes"/>.</summary>
    /// <param name="all">Exactly <see cref="Count"/> numbers, which must be 0 before each call.</param>
    /// <param name="cross">A number for each pair of axes, likewise.</param>
    public Coefficients(Span<double> all, Span<double> cross)
    {
        All = all;
        Cross = cross;
    }

    /// <summary>
    /// For each of the problem's <see cref="IsaacsProblem.CorrelatedAxes"/>, the covariance per unit of time, ρσᵢσⱼ.
    /// </summary>
    public Span<double> Cross { get; }

    /// <summary>Half the variance per unit of time, for each axis; not negative.</summary>
    public Span<double> Diffusion => All[..Dimension];

    /// <summary>The drift along each axis.</summary>
    public Span<double> Drift => All.Slice(Dimension, Dimension);

    /// <summary>λ; not negative.</summary>
    public ref double DiscountRate => ref All[2 * Dimension];

    /// <summary>What MIN pays per unit of time.</summary>
    public ref double Reward => ref All[(2 * Dimension) + 1];

    /// <summary>The diffusions, the drifts, λ and the reward, one after the other.</summary>
    internal Span<double> All { get; }

    private int Dimension => (All.Length / 2) - 1;

    /// <summary>How many numbers the coefficients take.</summary>
    /// <param name="dimension">The number of axes.</param>
    /// <returns>Room for a diffusion and a drift for each axis, λ and the reward.</returns>
    public static int Count(int dimension) => (2 * dimension) + 2;
}
