namespace StochasticGames.Optimized.Finite;

/// <summary>What the <see cref="StoppingRule"/> is told of an iterate.</summary>
/// <param name="V">The iterate.</param>
/// <param name="Bounds">What its sweep proves.</param>
/// <param name="Best">The narrowest bounds so far, these included.</param>
internal readonly record struct BoundedIterate(double[] V, Bounds Bounds, Bounds Best);
