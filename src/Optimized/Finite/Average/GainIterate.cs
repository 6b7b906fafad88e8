namespace StochasticGames.Optimized.Finite;

/// <summary>What the <see cref="AverageStoppingRule"/> is told of an iterate.</summary>
/// <param name="W">The relative values.</param>
/// <param name="Bounds">What their sweep proves.</param>
/// <param name="Best">The narrowest bounds so far, these included.</param>
/// <param name="TakesPolicySteps">Whether the method's steps now cost far more than a sweep.</param>
internal readonly record struct GainIterate(double[] W, GainBounds Bounds, GainBounds Best, bool TakesPolicySteps);
