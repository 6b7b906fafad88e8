using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Follows the feedback of a finite horizon from one point at time 0.</summary>
internal sealed class HorizonFollower(FiniteHorizonProblem problem, CancellationToken cancellation)
{
    private readonly Grid grid = problem.Grid;
    private readonly Box box = new(problem.Grid);
    private readonly List<TrajectoryPoint> points = [];
    private double[] x = [];
    private double cost;
    private double discount = 1;

    /// <summary>
    /// The feedback knows the walls only to a cell. This adds up how far it has been put back inside.
    /// </summary>
    private double overshoot;

    private double Time => problem.Horizon.TimeOf(points.Count);

    /// <summary>Whether a point is on or beyond a boundary that has a value.</summary>
    public static bool HasEnded(FiniteHorizonProblem problem, double[] x)
    {
        Grid grid = problem.Grid;
        return problem.Boundary is not null
            && (!grid.Contains(x) || grid.Corners(x).TrueForAll(corner => grid.IsBoundary(corner.Node)));
    }

    public Trajectory Follow(double[] start, Replay replay)
    {
        x = grid.Wrapped(start);
        TrajectoryEnd end;
        try
        {
            end = Walk(replay);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            end = TrajectoryEnd.CutShort;
        }

        points.Add(new TrajectoryPoint(Time, [.. x], []));
        double total = end switch
        {
            TrajectoryEnd.CutShort => double.NaN,
            TrajectoryEnd.Lost => double.PositiveInfinity,
            _ => cost,
        };
        return new Trajectory(points, total, end);
    }

    private TrajectoryEnd Walk(Replay replay)
    {
        double cellShare = 1.0 / grid.Axes.Min(axis => axis.Cells);
        foreach (Stage later in replay.Forwards())
        {
            if (HasEnded(problem, x))
            {
                return AtBoundary();
            }

            if (points.Count >= Follower.MostSteps)
            {
                return TrajectoryEnd.CutShort;
            }

            var steering = new HorizonSteering(problem, later, cancellation);
            HorizonSteering.Decision decision = steering.At(x);
            if (decision.Stopper is not null)
            {
                cost += discount * decision.Value;
                return TrajectoryEnd.Stopped;
            }

            Take(steering, decision.Pair);
            if (overshoot > cellShare)
            {
                return TrajectoryEnd.Lost;
            }
        }

        if (!grid.Contains(x))
        {
            return AtBoundary();
        }

        cost += discount * problem.TerminalAt(x);
        return TrajectoryEnd.Horizon;
    }

    private TrajectoryEnd AtBoundary()
    {
        cost += discount * problem.AtStep(points.Count).BoundaryAt(x);
        return TrajectoryEnd.Boundary;
    }

    private void Take(HorizonSteering steering, int pair)
    {
        points.Add(new TrajectoryPoint(Time, [.. x], [.. problem.Pairs[pair]]));
        cost += discount * problem.Horizon.Step * steering.Now.CostAt(x, pair);
        discount *= problem.Beta;
        x = grid.Wrapped(steering.Foot(x, pair));
        if (problem.Boundary is null)
        {
            overshoot += HorizonSteering.Beyond(grid, x);
            box.Confine(x, x);
        }
    }
}
