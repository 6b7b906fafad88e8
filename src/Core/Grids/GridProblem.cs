namespace StochasticGames.Grids;

/// <summary>A continuous problem, with the grid on which it is to be solved.</summary>
public abstract record GridProblem
{
    private protected GridProblem() { }

    /// <summary>The nodes.</summary>
    public required Grid Grid { get; init; }

    /// <summary>The horizon of a problem that is solved backwards in time; null for any other.</summary>
    internal virtual TimeHorizon? TimeHorizon => null;

    /// <summary>
    /// The same problem over another horizon. Only one that has a <see cref="TimeHorizon"/> is asked.
    /// </summary>
    internal virtual GridProblem With(TimeHorizon horizon) => throw new NotSupportedException();
}
