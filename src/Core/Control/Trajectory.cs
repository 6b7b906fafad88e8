using System.Collections.Immutable;

namespace StochasticGames.Control;

/// <summary>Why a trajectory ends.</summary>
public enum TrajectoryEnd
{
    /// <summary>It is in the target, or within a step of one of its nodes.</summary>
    Target,

    /// <summary>It has lasted to a finite horizon, or the discount has made the rest of the cost negligible.</summary>
    Horizon,

    /// <summary>It has reached the boundary, and paid its value.</summary>
    Boundary,

    /// <summary>The value at the start is infinite.</summary>
    Unreachable,

    /// <summary>
    /// The feedback met an obstacle or the edge, or did not arrive in time. The grid may be too coarse, or the target
    /// unreachable.
    /// </summary>
    Lost,

    /// <summary>
    /// The solve was cut short before its feedback led anywhere from here, or the path itself was. Nothing is claimed.
    /// </summary>
    CutShort,

    /// <summary>One of the players has stopped, and the payment for that is made.</summary>
    Stopped,
}

/// <summary>A state on a trajectory, and the control applied there; the last one has none.</summary>
/// <param name="Time">The time since the start of the path.</param>
/// <param name="State">A coordinate for each axis of the grid.</param>
/// <param name="Control">The control's components and then the opponent's; empty at the last point.</param>
public sealed record TrajectoryPoint(double Time, ImmutableArray<double> State, ImmutableArray<double> Control);

/// <summary>A path under the feedback control.</summary>
/// <param name="Points">A point for each time step.</param>
/// <param name="Cost">
/// The discounted cost, or the time, of this path; infinite if it does not arrive, and NaN if it was cut short.
/// </param>
/// <param name="End">Why it ends.</param>
public sealed record Trajectory(IReadOnlyList<TrajectoryPoint> Points, double Cost, TrajectoryEnd End);
