using System.Collections.Immutable;

namespace StochasticGames.Grids;

/// <summary>The solution of a problem with a <see cref="TimeHorizon"/>, at one of its kept times.</summary>
/// <param name="Time">The time of the step.</param>
/// <param name="Values">The value at each node.</param>
public sealed record TimeSlice(double Time, ImmutableArray<double> Values)
{
    /// <summary>What the players do at each node at that time. At the horizon there is nothing to do.</summary>
    public IReadOnlyList<GridField> Controls { get; init; } = [];
}
