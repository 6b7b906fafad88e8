using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Chooses the feedback control at any point of the box: the minimization of (2.14) in Alla, Falcone and Kalise, with
/// held controls at the edge of the viable set. In a game each control meets the opponent's best reply. Each thread
/// needs its own.
/// </summary>
internal sealed class Steering(Feedback feedback, CancellationToken cancellation = default)
{
    /// <summary>A move is checked more finely than the grid's edges, since few are.</summary>
    private const int SamplesPerCell = 1024;

    private readonly ControlSettings settings = feedback.Settings;
    private readonly Grid grid = feedback.Grid;
    private readonly double beta = feedback.Beta;
    private readonly Terrain? terrain = feedback.Settings.Terrain;
    private readonly Obstacle? obstacle = feedback.Settings.Terrain?.Obstacle;
    private readonly Cell cell = new(feedback.Grid);
    private readonly Holding holding = new(feedback, cancellation);
    private readonly Prospect[] prospects = new Prospect[feedback.Settings.Problem.Pairs.Count];
    private readonly double[] values = new double[feedback.Settings.Problem.Pairs.Count];
    private readonly int replies = feedback.Settings.Problem.Replies;
    private readonly double[] rate = new double[feedback.Grid.Dimension];
    private readonly double[] foot = new double[feedback.Grid.Dimension];
    private long steps;

    /// <summary>How many corners have been read so far, roughly.</summary>
    public long Work => (steps + holding.Steps) << grid.Dimension;

    /// <summary>The best move; null if every control leaves the allowed set.</summary>
    public Move? Best(double[] point)
    {
        double[] x = grid.Wrapped(point);
        bool mayArrive = terrain is not null && (settings.HasLongSteps || IsByTarget(x));
        for (int control = 0; control < prospects.Length; control++)
        {
            cancellation.ThrowIfCancellationRequested();
            FindFoot(x, control);
            prospects[control] = terrain is null ? OfDiscountedStep(x, control) : OfTimedStep(x, mayArrive);
        }

        steps += prospects.Length;
        if (IsAtEdge())
        {
            HoldUnsafeControls(x);
        }

        return CheapestFreeMove(x);
    }

    /// <summary>Whether a node of the target is in sight at a corner of the point's cell.</summary>
    public bool IsByTarget(double[] x)
    {
        cell.MoveTo(x);
        foreach (int node in cell.Nodes)
        {
            if (feedback.V[node] == Feedback.AtTarget && terrain!.IsInSight(x, node))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>I[V], to which a corner behind the obstacle adds nothing, like one inside it.</summary>
    public double Interpolate(double[] point)
    {
        cell.MoveTo(point);
        return InterpolateInSight(point, out _);
    }

    private double InterpolateInSight(double[] point, out bool seesAll)
    {
        seesAll = true;
        if (obstacle is null || cell.CountOf(obstacle.Touched) == 0)
        {
            return cell.Interpolate(feedback.V);
        }

        double sum = 0;
        for (int c = 0; c < cell.Nodes.Length; c++)
        {
            if (obstacle.IsInSight(point, cell.Nodes[c]))
            {
                sum += cell.Weights[c] * feedback.V[cell.Nodes[c]];
            }
            else
            {
                seesAll = false;
            }
        }

        return sum;
    }

    private void FindFoot(double[] x, int control)
    {
        settings.Problem.Rates(x, control, rate);
        for (int k = 0; k < x.Length; k++)
        {
            foot[k] = x[k] + (settings.TimeStep * rate[k]);
        }
    }

    private Prospect OfDiscountedStep(double[] x, int control)
    {
        if (!cell.MoveTo(foot))
        {
            return OfLeaving(x, control);
        }

        if (feedback.CountExcluded(cell) > 0)
        {
            return Prospect.Impossible with { CrossesEdge = true };
        }

        return new Prospect(feedback.StepCost(x, control) + (beta * cell.Interpolate(feedback.V)), IsSafe: true);
    }

    private Prospect OfLeaving(double[] x, int control)
    {
        if (feedback.Horizon is not { Boundary: not null } problem)
        {
            return Prospect.Impossible;
        }

        double value = feedback.StepCost(x, control) + (beta * problem.BoundaryAt(grid.Wrapped(foot)));
        return new Prospect(value, IsSafe: true);
    }

    private Prospect OfTimedStep(double[] x, bool mayArrive)
    {
        if (Arrival(x, mayArrive) is { } arrival)
        {
            return new Prospect(-Math.Pow(beta, ShareOfStep(x, arrival)), IsSafe: true, arrival);
        }

        if (!cell.MoveTo(foot) || terrain!.IsInObstacle(foot))
        {
            return Prospect.Impossible;
        }

        int notViable = feedback.CountExcluded(cell);
        double value = beta * InterpolateInSight(foot, out bool seesAll);
        return new Prospect(value, IsSafe: notViable == 0 && seesAll)
        {
            CrossesEdge = notViable > cell.CountOf(obstacle?.Covered),
        };
    }

    /// <summary>Where the step from x to the foot meets the target, or null.</summary>
    private double[]? Arrival(double[] x, bool mayArrive)
    {
        bool endsInTarget = terrain!.Target.Contains(foot);
        if (endsInTarget && !settings.HasLongSteps)
        {
            return [.. foot];
        }

        return mayArrive ? terrain.FirstArrival(x, foot) : null;
    }

    private double ShareOfStep(double[] x, double[] point)
    {
        double whole = terrain!.Target.Cells(x, foot);
        return whole > 0 ? terrain.Target.Cells(x, point) / whole : 1;
    }

    private bool IsAtEdge() => Array.Exists(prospects, prospect => prospect.CrossesEdge) || !HasSafeControl();

    /// <summary>Whether some control is safe against every reply.</summary>
    private bool HasSafeControl()
    {
        for (int first = 0; first < prospects.Length; first += replies)
        {
            if (Array.FindIndex(prospects, first, replies, prospect => !prospect.IsSafe) < 0)
            {
                return true;
            }
        }

        return false;
    }

    private void HoldUnsafeControls(double[] x)
    {
        for (int control = 0; control < prospects.Length; control++)
        {
            if (prospects[control].IsSafe)
            {
                continue;
            }

            double value = holding.Hold(x, control).Value;
            if (value < prospects[control].Value)
            {
                prospects[control] = new Prospect(value, IsSafe: true) { IsHeld = true };
            }
        }
    }

    /// <summary>
    /// The cheapest move that the obstacle does not block. The test is dear, so the best are tested first.
    /// </summary>
    private Move? CheapestFreeMove(double[] x)
    {
        while (true)
        {
            int control = Cheapest();
            if (!double.IsFinite(prospects[control].Value))
            {
                return null;
            }

            Move move = MoveOf(x, control);
            if (!IsBlocked(x, move) && !CanBeSteeredIntoObstacle(x, control))
            {
                return move;
            }

            prospects[control] = Prospect.Impossible;
        }
    }

    /// <summary>The pair that attains the min-max.</summary>
    private int Cheapest()
    {
        for (int pair = 0; pair < prospects.Length; pair++)
        {
            values[pair] = prospects[pair].Value;
        }

        return PairTable.MinMax(values, replies);
    }

    /// <summary>Whether another reply to the same control runs into the obstacle.</summary>
    private bool CanBeSteeredIntoObstacle(double[] x, int chosen)
    {
        int first = chosen - (chosen % replies);
        for (int pair = first; pair < first + replies && obstacle is not null; pair++)
        {
            if (pair != chosen && IsBlocked(x, MoveOf(x, pair)))
            {
                return true;
            }
        }

        return false;
    }

    private Move MoveOf(double[] x, int control)
    {
        Prospect prospect = prospects[control];
        if (prospect.IsHeld)
        {
            List<double[]> path = [];
            bool arrives = holding.Hold(x, control, path).Arrives;
            return new Move(control, prospect.Value, path, Share: 1, arrives, IsHeld: true);
        }

        FindFoot(x, control);
        if (prospect.Arrival is { } arrival)
        {
            return new Move(control, prospect.Value, [arrival], ShareOfStep(x, arrival), Arrives: true, IsHeld: false);
        }

        double[] end = [.. foot];
        return new Move(control, prospect.Value, [end], Share: 1, Arrives: false, IsHeld: false);
    }

    private bool IsBlocked(double[] x, Move move)
    {
        foreach (double[] end in move.Path)
        {
            if (obstacle is not null && obstacle.Blocks(x, end, SamplesPerCell))
            {
                return true;
            }

            x = grid.Wrapped(end);
        }

        return false;
    }

    /// <summary>What a control promises.</summary>
    /// <param name="Value">Its V.</param>
    /// <param name="IsSafe">Whether it ends among viable nodes, or at the target.</param>
    /// <param name="Arrival">Where its step meets the target, if it does.</param>
    private readonly record struct Prospect(double Value, bool IsSafe, double[]? Arrival = null)
    {
        public static Prospect Impossible => new(double.PositiveInfinity, IsSafe: false);

        /// <summary>Whether its step gives weight to a node outside the obstacle that is not viable.</summary>
        public bool CrossesEdge { get; init; }

        public bool IsHeld { get; init; }
    }
}
