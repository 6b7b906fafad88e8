using StochasticGames.Finite;
using StochasticGames.Reference;

namespace StochasticGames.Verification.Laws;

/// <summary>Holds an answer under the average criterion against the true gain.</summary>
internal static class Gains
{
    /// <summary>Relative values w are right if every entry of Uw − w is the gain.</summary>
    public static void ExpectRelativeValues(MarkovGame game, IReadOnlyList<double> values, double gain, double allowed)
    {
        double[] w = [.. values];
        double[] steps = ReferenceEngine.Instance.Operators(game).U(w).Minus(w);
        double rounding = Expect.Rounding(game.Layout.Extremes.LargestReward + w.Norm());
        Expect.Equal(w.Select(_ => gain), steps, allowed + rounding, "Uw − w, for the relative values w,");
    }

    /// <summary>The values, if there are any, are relative values or else the gain from each state.</summary>
    public static void ExpectAnswer(MarkovGame game, GameAnswer answer, double gain, double allowed)
    {
        if (answer.Gain is { } claimed)
        {
            Expect.Equal(gain, claimed, allowed, "the gain");
        }

        bool valuesAreGains = answer.Values.All(value => Math.Abs(value - gain) <= allowed);
        if (!valuesAreGains)
        {
            ExpectRelativeValues(game, answer.Values, gain, allowed);
        }
    }
}
