using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>A solved one-step game.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Low">What MAX's strategy earns at least, less the rounding that grows with the payoffs.</param>
/// <param name="High">What MIN's strategy pays at most, plus that rounding.</param>
/// <param name="Magnitude">The expected |payoff| under both strategies.</param>
internal readonly record struct Stage(double Value, double Low, double High, double Magnitude)
{
    /// <summary>
    /// (2k + 4)u, relative to the |payoff|. It covers the rounding in a payoff, in averaging it over k actions, and in
    /// their probabilities' sum (docs/bounds.md).
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public static double Margin(int mixedActions) => ((2 * mixedActions) + 4) * Kernel.Roundoff;

    /// <summary>A game in which neither player mixes.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Stage Pure(double value)
    {
        double magnitude = Math.Abs(value);
        double margin = Margin(mixedActions: 0) * magnitude;
        return new Stage(value, value - margin, value + margin, magnitude);
    }
}
