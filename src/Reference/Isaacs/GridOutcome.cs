using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>How the iteration on one grid ended.</summary>
/// <param name="Stop">Why it ended.</param>
/// <param name="Rule">The grid's rule, which estimates the error.</param>
/// <param name="OwnScale">What small values were held to; null unless the payoffs are of mixed scales.</param>
internal sealed record GridOutcome(Stop Stop, StoppingRule Rule, OwnScale? OwnScale = null);
