using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals Reference's <c>HeldControl</c>: follows one control, by the midpoint rule, until the state is back among
/// viable nodes. A step allocates nothing, so each thread needs its own.
/// </summary>
/// <param name="scheme">The scheme.</param>
/// <param name="excluded">The nodes that are not viable, as far as is known.</param>
/// <param name="cancellation">Stops a path.</param>
internal sealed class HeldControl(Scheme scheme, bool[] excluded, CancellationToken cancellation)
{
    /// <summary>
    /// A path may cross the longest axis this many times at full speed, and take <see cref="SpareSteps"/> more.
    /// </summary>
    private const long Crossings = 20;

    private const long SpareSteps = 100;

    private readonly Obstacle? obstacle = scheme.Terrain?.Obstacle;
    private readonly long mostSteps = SpareSteps + (Crossings * scheme.Grid.Axes.Max(axis => axis.Nodes));
    private readonly double[] restingRates = [.. scheme.Grid.Axes.Select(axis => RestingRate(scheme, axis))];
    private readonly Box box = new(scheme.Grid);
    private readonly Cell cell = new(scheme.Grid);
    private readonly double[] x = new double[scheme.Grid.Dimension];
    private readonly double[] next = new double[scheme.Grid.Dimension];
    private readonly double[] rate = new double[scheme.Grid.Dimension];

    /// <summary>The option of holding a control from a point.</summary>
    /// <returns>Null if the path leaves the box, meets the obstacle, or enters a cell with no viable corner.</returns>
    public Option? From(ReadOnlySpan<double> start, int control)
    {
        start.CopyTo(x);
        cell.MoveTo(x);
        double cost = 0;
        double discount = 1;
        for (long step = 1; FindNext(control); step++)
        {
            double stepCost = scheme.StepCost(x, control);
            cost += discount * stepCost;
            discount *= scheme.Beta;
            box.Confine(next, x);
            if (scheme.Terrain is { } terrain && terrain.Target.Contains(x))
            {
                return Option.Final(control, discount * Scheme.AtTarget);
            }

            int doomedCorners = cell.CountMarked(excluded);
            if (doomedCorners == cell.Count)
            {
                return null;
            }

            if (doomedCorners == 0 && SeesEveryCorner())
            {
                return Landed(control, cost, discount);
            }

            if (!IsMoving())
            {
                return Option.Final(control, cost + (discount * stepCost / (1 - scheme.Beta)));
            }

            if (step == mostSteps)
            {
                // A path that keeps to the edge is viable, but reaches no target.
                return scheme.IsTimed ? Option.Final(control, Scheme.Never) : Landed(control, cost, discount);
            }
        }

        return null;
    }

    private static double RestingRate(Scheme scheme, Axis axis) => ControlSettings.AtRest * axis.Step / scheme.TimeStep;

    /// <summary>Moves the cell to the end of one step from x; false if the step is not allowed.</summary>
    private bool FindNext(int control)
    {
        cancellation.ThrowIfCancellationRequested();
        Extrapolate(ratesAt: x, control, scheme.TimeStep / 2);
        if (!box.Contains(next))
        {
            return false;
        }

        box.Confine(next, next);
        Extrapolate(ratesAt: next, control, scheme.TimeStep);
        bool startsByObstacle = IsByObstacle();
        return cell.MoveTo(next) && !MeetsObstacle(startsByObstacle);
    }

    /// <summary>next = x + time·f(ratesAt, a).</summary>
    private void Extrapolate(double[] ratesAt, int control, double time)
    {
        scheme.Problem.Rates(ratesAt, control, rate);
        for (int k = 0; k < next.Length; k++)
        {
            next[k] = x[k] + (time * rate[k]);
        }
    }

    /// <summary>The search is dear, and a step of one cell needs it only if an end is by the obstacle.</summary>
    private bool MeetsObstacle(bool startsByObstacle) =>
        obstacle is not null
        && (startsByObstacle || IsByObstacle() || scheme.Terrain!.Stages(x, next) > 1)
        && obstacle.Blocks(x, next, obstacle.SamplesPerCell);

    private bool IsByObstacle() => obstacle is not null && cell.CountMarked(obstacle.Touched) > 0;

    private bool SeesEveryCorner()
    {
        bool seesAll = true;
        if (IsByObstacle())
        {
            foreach (int corner in cell.Nodes)
            {
                seesAll = seesAll && obstacle!.IsInSight(x, corner);
            }
        }

        return seesAll;
    }

    private bool IsMoving()
    {
        bool isMoving = false;
        for (int k = 0; k < rate.Length; k++)
        {
            isMoving |= Math.Abs(rate[k]) > restingRates[k];
        }

        return isMoving;
    }

    /// <summary>The option that ends at the cell's viable corners, which share the discount among them.</summary>
    private Option Landed(int control, double cost, double discount)
    {
        var corners = new Corner[cell.Count - cell.CountMarked(excluded)];
        double viableWeight = 0;
        int count = 0;
        for (int c = 0; c < cell.Count; c++)
        {
            if (!excluded[cell.Nodes[c]])
            {
                corners[count] = new Corner(cell.Nodes[c], cell.Weights[c]);
                viableWeight += cell.Weights[c];
                count++;
            }
        }

        double total = 0;
        foreach (ref Corner corner in corners.AsSpan())
        {
            corner = corner with { Weight = discount * corner.Weight / viableWeight };
            total += corner.Weight;
        }

        return new Option(control, cost, corners, total);
    }
}
