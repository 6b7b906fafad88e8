namespace StochasticGames.Charts;

/// <summary>What a plot shows, panel by panel. Drawing it is left to Formats.</summary>
internal sealed record Figure(IReadOnlyList<Chart> Panels);

internal abstract record Chart(string Title, string XLabel, string YLabel);
