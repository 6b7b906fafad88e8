using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// What one policy improvement proves about a discounted game. With η = min(U_f v − v) and ξ = max(U_g v − v),
///   U_f v + ηβ/(1 − β) ≤ value ≤ U_g v + ξβ/(1 − β).
/// Every rounding is made against the bound; docs/bounds.md derives the margins.
/// </summary>
internal sealed class Bounds
{
    /// <summary>
    /// Within this factor of the width that the margins alone would give, they are most of the width.
    /// </summary>
    private const double AtRounding = 2;

    /// <summary>Bounds on values near 0 count as converged within this factor of that width.</summary>
    private const double EnoughNearZero = 4;

    /// <summary>An iteration that is stuck within this factor of that width is held up by rounding.</summary>
    private const double NearRounding = 64;

    /// <summary>Covers the roundings in the sum of the geometric series.</summary>
    private const double MarginOfTail = 8 * Roundoff;

    /// <summary>The width that the margins alone would give.</summary>
    private readonly double roundingWidth;

    /// <summary>The least |reward| that is not 0.</summary>
    private readonly double rewardUnit;

    private readonly double payoffsInPlay;

    public Bounds(MarkovGame game, Improvement step, CancellationToken cancellation)
    {
        (double[] earned, double[] paid) = StepGuarantees.Of(game, step, cancellation);
        double eta = Minus(earned, step.V).Min();
        double xi = Minus(paid, step.V).Max();
        double lowerTail = -Tail(game, -eta);
        double upperTail = Tail(game, xi);

        // If both tails have one sign, Uv lies outside the bounds, and the middle of the tails corrects it.
        bool isOff = lowerTail > 0 || upperTail < 0;
        double correction = isOff ? (lowerTail + upperTail) / 2 : 0;

        Step = step;
        Lower = new double[game.StateCount];
        Upper = new double[game.StateCount];
        Values = new double[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            if (!game.IsTerminal(state))
            {
                Lower[state] = AddDownward(earned[state], lowerTail);
                Upper[state] = AddUpward(paid[state], upperTail);
            }

            Values[state] = Math.Clamp(step.Uv[state] + correction, Lower[state], Upper[state]);
        }

        Width = Distance(Upper, Lower);
        roundingWidth = Distance(paid, earned) / (1 - (game.Discount * game.Layout.Extremes.GreatestMass));
        rewardUnit = game.Layout.Extremes.RewardUnit;
        payoffsInPlay = new GameOperators(game, cancellation).PayoffsInPlay(step.F, step.G, step.V);
    }

    public Improvement Step { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The best estimate of the values. It lies within the bounds.</summary>
    public double[] Values { get; }

    /// <summary>The largest distance between a state's bounds.</summary>
    public double Width { get; }

    public bool AtRoundingLevel => MarginsAreSettled && Width <= AtRounding * roundingWidth;

    public bool NearRoundingLevel => Width <= NearRounding * roundingWidth;

    /// <summary>
    /// The margins grow with ‖v‖. While v is far larger than the values, another step will shrink them.
    /// </summary>
    private bool MarginsAreSettled => Norm(Step.V) <= (2 * Norm(Values)) + (Stop.NearZero * rewardUnit);

    /// <summary>
    /// Whether the width is within the tolerance of the largest |value|, or all that values near 0 allow.
    /// </summary>
    public bool Meet(double tolerance)
    {
        double largestValue = Norm(Values);
        if (Width <= tolerance * largestValue)
        {
            return true;
        }

        // Payoffs that cancel leave their rounding behind, which no tolerance relative to the values would allow.
        bool isNearZero = largestValue <= Stop.NearZero * Math.Max(payoffsInPlay, rewardUnit);
        double explainedByRounding = (EnoughNearZero * roundingWidth) + (Roundoff * rewardUnit);
        return MarginsAreSettled && isNearZero && Width <= explainedByRounding;
    }

    /// <summary>An upper bound on ξ(γ + γ² + …), for any γ that is β times the sum of a row of probabilities.</summary>
    private static double Tail(MarkovGame game, double xi)
    {
        GameExtremes extremes = game.Layout.Extremes;
        double greatestGamma = Math.BitIncrement(game.Discount * extremes.GreatestMass);
        double leastGamma = Math.Max(0, Math.BitDecrement(game.Discount * extremes.LeastMass));
        double gamma = xi > 0 ? greatestGamma : leastGamma;
        double tail = xi * gamma / (1 - gamma);
        return tail + (MarginOfTail * Math.Abs(tail));
    }

    private static double AddDownward(double x, double tail) => tail == 0 ? x : Math.BitDecrement(x + tail);

    private static double AddUpward(double x, double tail) => tail == 0 ? x : Math.BitIncrement(x + tail);
}
