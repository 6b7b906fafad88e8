using StochasticGames.Charts;

namespace StochasticGames.Papers;

/// <summary>What an experiment yields: a <see cref="Measurement"/> or a <see cref="Drawing"/>.</summary>
internal abstract record Finding;

/// <summary>One of the paper's figures, redrawn.</summary>
internal sealed record Drawing(string Name, Figure Figure) : Finding;
