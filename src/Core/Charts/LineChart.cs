namespace StochasticGames.Charts;

/// <summary>What a plot of curves shows. Drawing it is left to Formats.</summary>
internal sealed record LineChart(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves)
{
    public bool LogY { get; init; }
}

internal sealed record Curve(string Name, IReadOnlyList<(double X, double Y)> Points);
