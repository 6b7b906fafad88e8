using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// What one sweep proves about a discounted game. With η = min(U_f v − v) and ξ = max(U_g v − v),
///   U_f v + ηβ/(1 − β) ≤ value ≤ U_g v + ξβ/(1 − β),
/// as in Reference's <c>Bounds</c>. The sweep has gathered the extremes, so this costs nothing per state.
/// docs/bounds.md derives the margins.
/// </summary>
internal readonly struct Bounds
{
    /// <summary>Covers the rounding of a geometric tail, relative to the tail.</summary>
    private const double TailRounding = 8 * Kernel.Roundoff;

    /// <summary>Covers the last additions to both bounds and their rounding outward, relative to the value.</summary>
    private const double WritingRounding = 8 * Kernel.Roundoff;

    /// <summary>The roundings beyond those of Σ p v: the product with β, and the subtraction of v.</summary>
    private const int RoundingsAfterSum = 2;

    /// <summary>No step can do much for bounds within this factor of <see cref="RoundingWidth"/>.</summary>
    private const double AtRounding = 2;

    /// <summary>Bounds within this factor of it are as good as values near 0 can get.</summary>
    private const double EnoughNearZero = 4;

    /// <summary>A stall within this factor of it is put down to rounding.</summary>
    private const double NearRounding = 64;

    /// <summary>What is added to a state's <see cref="Stage.Low"/> for its lower bound.</summary>
    private readonly double lowerOffset;

    /// <summary>What is added to its <see cref="Stage.High"/> for its upper bound.</summary>
    private readonly double upperOffset;

    /// <summary>What is added to Uv for the values.</summary>
    private readonly double valueOffset;

    private readonly double largestValue;
    private readonly double payoffsInPlay;
    private readonly double rewardUnit;

    /// <summary>
    /// The margins grow with ‖v‖. While v is far larger than the values it has not settled, and another step will
    /// shrink them.
    /// </summary>
    private readonly bool hasSettled;

    public Bounds(MarkovGame game, Improvement step)
    {
        GameExtremes extremes = game.Layout.Extremes;
        double margin = Margin(game, step.V.Norm);
        double minusEta = margin - step.Proven.Least;
        double xi = step.Proven.Greatest + margin;
        double lowerTail = -Tail(game, minusEta);
        double upperTail = Tail(game, xi);
        lowerOffset = RoundedDown(lowerTail - margin);
        upperOffset = RoundedUp(upperTail + margin);

        // Where the bounds show that Uv itself is off, their middle corrects it.
        bool excludesUv = lowerTail > 0 || upperTail < 0;
        valueOffset = excludesUv ? (lowerTail + upperTail) / 2 : 0;

        largestValue = new Extent(step.Uv.Least + valueOffset, step.Uv.Greatest + valueOffset).Norm;
        payoffsInPlay = step.Magnitude;
        rewardUnit = extremes.RewardUnit;
        hasSettled = step.V.Norm <= (2 * largestValue) + (Stop.NearZero * rewardUnit);

        double writing = WritingRounding * largestValue;
        Residual = step.Residual;
        Width = step.Slack + upperOffset - lowerOffset + writing;
        RoundingWidth = (step.Slack + (2 * margin) + writing) / (1 - (game.Discount * extremes.GreatestMass));
    }

    /// <summary>‖Uv − v‖∞.</summary>
    public double Residual { get; }

    /// <summary>No state's bounds, as <see cref="Write"/> rounds them, lie further apart.</summary>
    public double Width { get; }

    /// <summary>The width that the margins alone would give.</summary>
    public double RoundingWidth { get; }

    public bool IsAtRounding => hasSettled && Width <= AtRounding * RoundingWidth;

    public bool IsNearRounding => Width <= NearRounding * RoundingWidth;

    /// <summary>
    /// Covers the rounding in β Σ p v, which grows with <paramref name="norm"/> = ‖v‖∞ and not with the payoff.
    /// </summary>
    public static double Margin(MarkovGame game, double norm)
    {
        GameExtremes extremes = game.Layout.Extremes;
        double relative = (Kernel.GatherDepth(extremes.MostSuccessors) + RoundingsAfterSum) * Kernel.Roundoff;
        if (game.Discount == 1)
        {
            // Without a discount, a row that sums to 1 within rounding stands for one that does so exactly.
            relative += 2 * extremes.MassError;
        }

        bool mayUnderflow = norm > 0 || extremes.LargestReward > 0;
        return relative * (norm + (mayUnderflow ? Kernel.Tiny : 0));
    }

    /// <summary>
    /// Whether the bounds meet the tolerance. Values near 0 have no relative accuracy to give, and need only reach
    /// rounding level.
    /// </summary>
    public bool Meet(double tolerance)
    {
        if (Width <= tolerance * largestValue)
        {
            return true;
        }

        bool nearZero = hasSettled && largestValue <= Stop.NearZero * Math.Max(payoffsInPlay, rewardUnit);
        return nearZero && Width <= (EnoughNearZero * RoundingWidth) + (Kernel.Roundoff * rewardUnit);
    }

    /// <summary>Turns the sweep's Uv, Low and High into the values and their bounds, in place.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Write(MarkovGame game, double[] values, double[] lower, double[] upper)
    {
        bool mayHaveTerminals = game.Layout.Extremes.LeastMass == 0;
        for (int state = 0; state < values.Length; state++)
        {
            if (mayHaveTerminals && values[state] == 0 && game.IsTerminal(state))
            {
                lower[state] = 0;
                upper[state] = 0;
            }
            else
            {
                lower[state] = RoundedDown(lower[state] + lowerOffset);
                upper[state] = RoundedUp(upper[state] + upperOffset);
            }

            values[state] = Math.Clamp(values[state] + valueOffset, lower[state], upper[state]);
        }
    }

    /// <summary>No less than the exact sum that was rounded to this one. A sum that came out as 0 is exact.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double RoundedUp(double sum) => sum == 0 ? 0 : Math.BitIncrement(sum);

    [MethodImpl(Kernel.Inline)]
    private static double RoundedDown(double sum) => sum == 0 ? 0 : Math.BitDecrement(sum);

    /// <summary>An upper bound on ξ(γ + γ² + …) for any γ = β × a row's sum.</summary>
    private static double Tail(MarkovGame game, double xi)
    {
        GameExtremes extremes = game.Layout.Extremes;
        double greatestGamma = RoundedUp(game.Discount * extremes.GreatestMass);
        double leastGamma = RoundedDown(game.Discount * extremes.LeastMass);
        double gamma = xi > 0 ? greatestGamma : leastGamma;
        double tail = xi * gamma / (1 - gamma);
        return tail + (TailRounding * Math.Abs(tail));
    }
}
