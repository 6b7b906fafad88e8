using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// What one sweep at any w proves: min(U_f w − w) ≤ gain ≤ max(U_g w − w), from every state. These are the bounds of
/// Reference's <c>GainBounds</c>; the sweep has gathered the extremes, so they cost nothing per state.
/// </summary>
internal readonly struct GainBounds
{
    /// <summary>
    /// Bounds around 0 stand for a gain of 0 only if they are within this share of the largest reward.
    /// </summary>
    private const double ZeroWidth = 1e-9;

    /// <summary>They must also be within this factor of <see cref="RoundingWidth"/>.</summary>
    private const double EnoughNearZero = 4;

    private readonly double rewardUnit;
    private readonly double largestReward;

    public GainBounds(MarkovGame game, Improvement step)
    {
        rewardUnit = game.Layout.Extremes.RewardUnit;
        largestReward = game.Layout.Extremes.LargestReward;
        Margin = Bounds.Margin(game, step.V.Norm) + (2 * Kernel.Roundoff * step.Proven.Norm);
        Gain = new Gain(step.Proven.Middle, step.Proven.Least - Margin, step.Proven.Greatest + Margin);
        Residual = Math.Max(step.Change.Greatest - Gain.Value, Gain.Value - step.Change.Least);
        RoundingWidth = step.Slack + (2 * Margin);
    }

    public Gain Gain { get; }

    public double Width => Gain.Upper - Gain.Lower;

    /// <summary>‖Uw − w − γ‖∞.</summary>
    public double Residual { get; }

    /// <summary>
    /// Covers the rounding in any state's U_f w − w or U_g w − w that its <see cref="Stage"/> has not counted.
    /// </summary>
    public double Margin { get; }

    /// <summary>The width that the margins alone would give.</summary>
    public double RoundingWidth { get; }

    /// <summary>
    /// Whether the bounds meet the tolerance. A gain near 0 has no relative accuracy to give, and need only reach
    /// rounding level.
    /// </summary>
    public bool Meet(double tolerance)
    {
        double size = Math.Abs(Gain.Value);
        if (Width <= tolerance * size)
        {
            return true;
        }

        bool nearZero = size <= Math.Max(Width, Stop.NearZero * rewardUnit);
        bool narrowBesideRewards = Width <= ZeroWidth * Math.Max(rewardUnit, largestReward);
        bool atRounding = Width <= (EnoughNearZero * RoundingWidth) + (Kernel.Roundoff * rewardUnit);
        return nearZero && narrowBesideRewards && atRounding;
    }
}
