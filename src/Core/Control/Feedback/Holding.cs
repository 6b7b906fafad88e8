using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Holds a control of the feedback from any point until the state is back among viable nodes; docs/control.md says why.
/// The path itself is followed, by the midpoint rule. Each thread needs its own.
/// </summary>
internal sealed class Holding(Feedback feedback, CancellationToken cancellation)
{
    /// <summary>
    /// A path is held for this many steps for each node of the longest axis, and <see cref="SpareSteps"/> more.
    /// </summary>
    private const long StepsPerNode = 20;

    private const long SpareSteps = 100;

    private readonly ControlProblem problem = feedback.Settings.Problem;
    private readonly double timeStep = feedback.Settings.TimeStep;
    private readonly Terrain? terrain = feedback.Settings.Terrain;
    private readonly long mostSteps = SpareSteps + (StepsPerNode * feedback.Grid.Axes.Max(axis => axis.Nodes));
    private readonly Box box = new(feedback.Grid);
    private readonly Cell cell = new(feedback.Grid);
    private readonly double[] x = new double[feedback.Grid.Dimension];
    private readonly double[] next = new double[feedback.Grid.Dimension];
    private readonly double[] rate = new double[feedback.Grid.Dimension];

    /// <summary>The steps of all paths so far.</summary>
    public long Steps { get; private set; }

    /// <param name="start">Where the path starts.</param>
    /// <param name="control">The control.</param>
    /// <param name="path">Receives the end of each step, with periodic coordinates going on from its start.</param>
    public Outcome Hold(ReadOnlySpan<double> start, int control, List<double[]>? path = null)
    {
        start.CopyTo(x);
        cell.MoveTo(x);
        double cost = 0;
        double discount = 1;
        for (long step = 1; TakeStep(control); step++)
        {
            double stepCost = feedback.StepCost(x, control);
            cost += discount * stepCost;
            discount *= feedback.Beta;
            path?.Add([.. next]);
            box.Confine(next, x);
            if (terrain is not null && terrain.Target.Contains(x))
            {
                return new Outcome(discount * Feedback.AtTarget, Arrives: true);
            }

            int notViable = feedback.CountExcluded(cell);
            if (notViable == cell.Nodes.Length)
            {
                break;
            }

            if (notViable == 0 && AreCornersInSight())
            {
                return new Outcome(PlusViableMean(cost, discount));
            }

            if (IsAtRest())
            {
                return new Outcome(cost + (discount * stepCost / (1 - feedback.Beta)));
            }

            if (step == mostSteps)
            {
                // A path that keeps to the edge is viable, but reaches no target.
                return new Outcome(terrain is null ? PlusViableMean(cost, discount) : cost);
            }
        }

        return new Outcome(double.PositiveInfinity);
    }

    /// <summary>From x to next; false if the step leaves the box or meets the obstacle.</summary>
    private bool TakeStep(int control)
    {
        cancellation.ThrowIfCancellationRequested();
        Steps++;
        problem.Rates(x, control, rate);
        Advance(timeStep / 2);
        if (!box.Contains(next))
        {
            return false;
        }

        box.Confine(next, next);
        problem.Rates(next, control, rate);
        Advance(timeStep);
        bool startsByObstacle = IsByObstacle();
        if (!cell.MoveTo(next))
        {
            return false;
        }

        if (terrain?.Obstacle is not { } obstacle)
        {
            return true;
        }

        bool mayMeet = startsByObstacle || IsByObstacle() || terrain.Stages(x, next) > 1;
        return !mayMeet || !obstacle.Blocks(x, next, obstacle.SamplesPerCell);
    }

    private void Advance(double time)
    {
        for (int k = 0; k < x.Length; k++)
        {
            next[k] = x[k] + (time * rate[k]);
        }
    }

    private bool IsByObstacle() => cell.CountOf(terrain?.Obstacle?.Touched) > 0;

    private bool AreCornersInSight()
    {
        if (!IsByObstacle())
        {
            return true;
        }

        foreach (int node in cell.Nodes)
        {
            if (!terrain!.IsInSight(x, node))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsAtRest()
    {
        for (int k = 0; k < rate.Length; k++)
        {
            Axis axis = feedback.Grid.Axes[k];
            if (Math.Abs(rate[k]) > ControlSettings.AtRest * axis.Step / timeStep)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The cost, plus the discounted mean of V over the cell's viable corners.</summary>
    private double PlusViableMean(double cost, double discount)
    {
        double viableWeight = 0;
        for (int c = 0; c < cell.Nodes.Length; c++)
        {
            if (!feedback.IsExcluded(cell.Nodes[c]))
            {
                viableWeight += cell.Weights[c];
            }
        }

        double value = cost;
        for (int c = 0; c < cell.Nodes.Length; c++)
        {
            if (!feedback.IsExcluded(cell.Nodes[c]))
            {
                value += discount * cell.Weights[c] / viableWeight * feedback.V[cell.Nodes[c]];
            }
        }

        return value;
    }

    /// <summary>What a held control comes to.</summary>
    /// <param name="Value">Its V; infinite if it leaves the box or the viable set, or meets the obstacle.</param>
    /// <param name="Arrives">Whether it ends in the target.</param>
    public readonly record struct Outcome(double Value, bool Arrives = false);
}
