using System.Collections.Immutable;

namespace StochasticGames.Grids;

/// <summary>A named number for each node of a grid.</summary>
public sealed record GridField(string Name, ImmutableArray<double> Values);
