namespace StochasticGames.Benchmarks.Compare;

/// <summary>Why a comparison, or one job of it, cannot go on.</summary>
internal sealed class CompareException(string message) : Exception(message);
