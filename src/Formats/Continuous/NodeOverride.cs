namespace StochasticGames.Formats.Continuous;

/// <summary>The nodes of an axis in place of the file's; null to keep those.</summary>
internal delegate int? NodeOverride(int axis);
