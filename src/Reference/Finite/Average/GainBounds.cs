using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// What one policy improvement at any w proves about an average-reward game: from every state,
///   min(U_f w − w) ≤ gain ≤ max(U_g w − w).
/// </summary>
internal sealed class GainBounds
{
    /// <summary>Bounds on a gain near 0 count as converged within this factor of <see cref="RoundingWidth"/>.</summary>
    private const double EnoughNearZero = 4;

    /// <summary>Nor may they be wider than this share of the largest reward, however large the margins are.</summary>
    private const double WidestNearZero = 1e-9;

    private readonly GameExtremes extremes;

    public GainBounds(MarkovGame game, Improvement step, CancellationToken cancellation)
    {
        (double[] earned, double[] paid) = StepGuarantees.Of(game, step, cancellation);
        extremes = game.Layout.Extremes;
        Step = step;
        Low = Minus(earned, step.V);
        High = Minus(paid, step.V);
        double lower = Low.Min();
        double upper = High.Max();
        Gain = new Gain((lower + upper) / 2, lower, upper);
    }

    public Improvement Step { get; }

    /// <summary>A lower bound on U_f w − w.</summary>
    public double[] Low { get; }

    /// <summary>An upper bound on U_g w − w.</summary>
    public double[] High { get; }

    public Gain Gain { get; }

    public double Width => Gain.Upper - Gain.Lower;

    /// <summary>‖Uw − w − γe‖∞, the residual of Kushner's (3.2).</summary>
    public double Residual => Norm(Tabulate(Step.V.Length, i => Step.Uv[i] - Step.V[i] - Gain.Value));

    /// <summary>The width that the margins alone would give.</summary>
    public double RoundingWidth => Distance(High, Low);

    /// <summary>Whether the width is within the tolerance of the gain, or all that a gain near 0 allows.</summary>
    public bool Meet(double tolerance)
    {
        double size = Math.Abs(Gain.Value);
        if (Width <= tolerance * size)
        {
            return true;
        }

        double unit = extremes.RewardUnit;
        bool isNearZero = size <= Math.Max(Width, Stop.NearZero * unit);
        bool isNarrow = Width <= WidestNearZero * Math.Max(unit, extremes.LargestReward);
        bool isExplainedByRounding = Width <= (EnoughNearZero * RoundingWidth) + (Roundoff * unit);
        return isNearZero && isNarrow && isExplainedByRounding;
    }
}
