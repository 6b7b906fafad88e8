using StochasticGames.Finite;

namespace StochasticGames.Verification;

/// <summary>
/// What an answer says about the gain: its own figure, and every entry of Uw − w, which is the gain if w is right.
/// </summary>
internal static class ClaimedGain
{
    /// <summary>
    /// A relative value is rounded when it is summed, shifted and stored: a few hundred roundings cover any solver's.
    /// </summary>
    private const double Rounding = 1024 * StateAccuracy.Roundoff;

    /// <summary>
    /// Where mixed strategies balance huge payoffs, the engine's own residual shows what can be reached, to some
    /// factor.
    /// </summary>
    private const double OverOwnResidual = 1000;

    public static Claim Of(MarkovGame game, GameAnswer answer, Enclosure truth, Engine engine)
    {
        double[] w = [.. answer.Values];
        game.CheckValues(w, "the answer");

        // U_f w − w ≤ Uw − w ≤ U_g w − w for any f and g, so the engine's need not be right.
        (Strategy f, Strategy g) = engine.Operators(game).SaddleStrategies(w);
        double[] earned = ExactChecker.Residuals(game, f, w);
        double[] paid = ExactChecker.Residuals(game, g, w);

        // An answer without a gain of its own must show it to the tolerance in the state with the least rounding.
        double[] rounding = RoundingOfRelativeValues(game, truth.Solution);
        double notExcused = answer.Gain is null ? rounding.Min() : 0;

        double trueGain = Math.Clamp(0, truth.Lower.Min(), truth.Upper.Max());
        double low = answer.Gain ?? double.PositiveInfinity;
        double high = answer.Gain ?? double.NegativeInfinity;
        for (int state = 0; state < w.Length; state++)
        {
            // Each residual is moved towards the true gain by as much as rounding excuses.
            double excused = rounding[state] - notExcused;
            low = Math.Min(low, Math.Clamp(trueGain, earned[state], earned[state] + excused));
            high = Math.Max(high, Math.Clamp(trueGain, paid[state] - excused, paid[state]));
        }

        return new Claim(low, high);
    }

    /// <summary>
    /// How far rounding may keep Uw − w from the gain in each state: beside a relative value of 10¹⁵, no doubles bring
    /// it within 0.1. The sizes are those of the engine's solution, so that an answer cannot excuse itself.
    /// </summary>
    private static double[] RoundingOfRelativeValues(MarkovGame game, GameSolution solution)
    {
        GameSolution relative = solution with { Lower = solution.Values, Upper = solution.Values };
        var scales = new PayoffScales(game, relative, [.. Enumerable.Range(0, game.StateCount)]);
        double[] sizes = [.. solution.Values.Select((value, state) => Math.Abs(value) + scales.Own[state])];
        double largestSize = sizes.Max();
        GameExtremes extremes = game.Layout.Extremes;

        // What the engine could not reach is excused, as far as rounding can explain it.
        double explicable = Math.Max(GainAccuracy.WidestZero * largestSize, Rounding * extremes.LargestReward);
        double unreached = Math.Min(OverOwnResidual * solution.Residual, explicable);

        // A solver spreads the rounding of the largest over all states. That is fair while it is far below every
        // reward.
        double spread = Math.Min(Rounding * largestSize, GainAccuracy.Unswamped * extremes.RewardUnit);

        double inEveryState = Math.Max(unreached, spread);
        return [.. sizes.Select(size => Math.Max(Rounding * size, inEveryState))];
    }
}
