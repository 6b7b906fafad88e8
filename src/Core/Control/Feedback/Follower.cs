using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Follows the feedback from one point.</summary>
/// <param name="feedback">The feedback.</param>
/// <param name="mostWork">The path is cut short once this many corners have been read.</param>
/// <param name="cancellation">Cuts it short too.</param>
internal sealed class Follower(Feedback feedback, long mostWork, CancellationToken cancellation)
{
    /// <summary>No path has more steps, since each is kept in memory.</summary>
    public const int MostSteps = 200_000;

    /// <summary>A discounted trajectory ends where the discount has fallen to this.</summary>
    private const double Negligible = 1e-6;

    /// <summary>
    /// A path is lost once it has taken this many times the computed time, and <see cref="SpareSteps"/> more.
    /// </summary>
    private const int Patience = 3;

    private const int SpareSteps = 20;

    private readonly ControlSettings settings = feedback.Settings;
    private readonly Grid grid = feedback.Grid;
    private readonly Steering steering = new(feedback, cancellation);
    private readonly List<TrajectoryPoint> points = [];
    private double[] x = [];
    private double time;
    private double cost;
    private double discount = 1;

    /// <param name="start">The point.</param>
    /// <param name="value">The value there.</param>
    public Trajectory Follow(double[] start, double value)
    {
        x = start;
        TrajectoryEnd end;
        try
        {
            end = Walk(deadline: (Patience * value) + (SpareSteps * settings.TimeStep));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            end = TrajectoryEnd.CutShort;
        }

        points.Add(new TrajectoryPoint(time, [.. x], []));
        return new Trajectory(points, TotalCost(end), end);
    }

    private TrajectoryEnd Walk(double deadline)
    {
        while (true)
        {
            TrajectoryEnd? ending = feedback.Timed is null ? DiscountedEnd() : TimedEnd(deadline);
            if (ending is { } end)
            {
                return end;
            }

            if (steering.Work > mostWork || points.Count >= MostSteps)
            {
                return TrajectoryEnd.CutShort;
            }

            if (steering.Best(x) is not { } move)
            {
                return TrajectoryEnd.Lost;
            }

            if (IsAsNearAsItGets(move))
            {
                return TrajectoryEnd.Target;
            }

            Take(move);
            if (move.Arrives)
            {
                return TrajectoryEnd.Target;
            }
        }
    }

    private TrajectoryEnd? DiscountedEnd()
    {
        if (!grid.Contains(x) || feedback.HasEnded(x))
        {
            return TrajectoryEnd.Boundary;
        }

        return discount < Negligible || points.Count >= MostSteps ? TrajectoryEnd.Horizon : null;
    }

    private TrajectoryEnd? TimedEnd(double deadline)
    {
        if (feedback.HasEnded(x))
        {
            return TrajectoryEnd.Target;
        }

        bool hasStalled = points.Count >= MostSteps && IsAtRest(deadline);
        return time > deadline || hasStalled ? TrajectoryEnd.Lost : null;
    }

    /// <summary>
    /// Whether the path, at the pace of its later half, would not cross one more cell in all the time that it is given.
    /// </summary>
    private bool IsAtRest(double deadline)
    {
        TrajectoryPoint halfway = points[points.Count / 2];
        Shape target = settings.Terrain!.Target;
        double cells = points.Skip(points.Count / 2).Max(point => target.Cells(point.State.AsSpan(), x));
        return cells / (time - halfway.Time) * deadline < 1;
    }

    /// <summary>
    /// A target as small as a point is never hit exactly: the path has arrived when it gets no nearer to it.
    /// </summary>
    private bool IsAsNearAsItGets(Move move) =>
        feedback.Timed is not null
        && !move.Arrives
        && steering.IsByTarget(x)
        && steering.Interpolate(move.End) >= steering.Interpolate(x);

    private void Take(Move move)
    {
        foreach (double[] end in move.Path)
        {
            points.Add(new TrajectoryPoint(time, [.. x], [.. settings.Problem.Pairs[move.Control]]));
            time = (points.Count - 1 + move.Share) * settings.TimeStep;
            cost += settings.TimeStep * discount * (feedback.Horizon?.CostAt(x, move.Control) ?? 0);
            discount *= feedback.Beta;
            x = grid.Wrapped(end);
        }
    }

    private double TotalCost(TrajectoryEnd end) =>
        end switch
        {
            TrajectoryEnd.Target => time,
            TrajectoryEnd.Boundary => cost + (discount * feedback.Horizon!.BoundaryAt(x)),
            TrajectoryEnd.Horizon => cost + (discount * Remainder()),
            TrajectoryEnd.CutShort => double.NaN,
            _ => double.PositiveInfinity,
        };

    /// <summary>
    /// V where the path ends, which is not defined at every corner if that is at the edge of the viable set.
    /// </summary>
    private double Remainder()
    {
        bool isAtEdge = grid.Corners(x).Exists(corner => feedback.IsExcluded(corner.Node));
        if (isAtEdge && new Steering(feedback).Best(x) is { } move)
        {
            return move.Value;
        }

        return steering.Interpolate(x);
    }
}
