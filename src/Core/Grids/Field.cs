namespace StochasticGames.Grids;

/// <summary>
/// A function of the state. Like all of a problem's functions, it may be called from several threads at once.
/// </summary>
public delegate double Field(ReadOnlySpan<double> x);
