namespace StochasticGames.Optimized.Finite;

/// <summary>The extremes, over all states, of one application of U to v.</summary>
/// <param name="V">Of v.</param>
/// <param name="Uv">Of Uv.</param>
/// <param name="Change">Of Uv − v.</param>
/// <param name="Proven">
/// From the least <see cref="Stage.Low"/> − v to the greatest <see cref="Stage.High"/> − v.
/// </param>
/// <param name="Slack">The greatest High − Low.</param>
/// <param name="Magnitude">The greatest <see cref="Stage.Magnitude"/>.</param>
internal readonly record struct Improvement(
    Extent V,
    Extent Uv,
    Extent Change,
    Extent Proven,
    double Slack,
    double Magnitude
)
{
    public double Residual => Change.Norm;

    public static Improvement Union(Improvement a, Improvement b) =>
        new(
            Extent.Union(a.V, b.V),
            Extent.Union(a.Uv, b.Uv),
            Extent.Union(a.Change, b.Change),
            Extent.Union(a.Proven, b.Proven),
            Math.Max(a.Slack, b.Slack),
            Math.Max(a.Magnitude, b.Magnitude)
        );
}
