using StochasticGames.Control;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The held controls of docs/control.md: one control is followed until the state is back among viable nodes.
/// </summary>
internal sealed class HeldPaths(ControlModel model, bool[] notViable)
{
    /// <summary>In cells a step: a path that moves less has come to rest.</summary>
    private const double AtRest = 1e-6;

    private const int StepsPerNode = 20;
    private const int ExtraSteps = 100;

    private readonly int mostSteps = ExtraSteps + (StepsPerNode * model.Grid.Axes.Max(axis => axis.Nodes));

    /// <returns>The whole path as one action, or null if it fails.</returns>
    public ControlStep? From(double[] start, int control)
    {
        double[] x = start;
        double cost = 0;
        for (int n = 1; ; n++)
        {
            if (MidpointVelocity(x, control) is not { } velocity)
            {
                return null;
            }

            double[] end = ControlModel.Moved(x, velocity, model.TimeStep);
            if (!model.Hats.IsInBox(end) || MeetsObstacle(x, end))
            {
                return null;
            }

            double stepCost = model.StepCost(x, control);
            cost += Math.Pow(model.Beta, n - 1) * stepCost;
            double discount = Math.Pow(model.Beta, n);
            x = model.Hats.Confined(end);
            if (model.Timed?.Target(x) == true)
            {
                return ControlStep.Ending(1 - discount);
            }

            List<Weighted> corners = model.Hats.Around(x);
            List<Weighted> viable = corners.FindAll(corner => !notViable[corner.Node]);
            if (viable.Count == 0)
            {
                return null;
            }

            if (viable.Count == corners.Count && AreInSight(x, corners))
            {
                return Landing(cost, viable, discount);
            }

            // A path that rests, or keeps to the edge, reaches no target.
            bool rests = Rests(velocity);
            if (model.Timed is not null && (rests || n == mostSteps))
            {
                return ControlStep.Ending(1);
            }

            if (rests)
            {
                return ControlStep.Ending(cost + (discount * stepCost / (1 - model.Beta)));
            }

            if (n == mostSteps)
            {
                return Landing(cost, viable, discount);
            }
        }
    }

    /// <returns>Null if half a step leaves the box.</returns>
    private double[]? MidpointVelocity(double[] x, int control)
    {
        double[] middle = ControlModel.Moved(x, model.Velocity(x, control), model.TimeStep / 2);
        return model.Hats.IsInBox(middle) ? model.Velocity(model.Hats.Confined(middle), control) : null;
    }

    private ControlStep Landing(double cost, List<Weighted> corners, double discount)
    {
        List<Weighted> next = ControlModel.Scaled(corners, discount / corners.Sum(corner => corner.Weight));
        return model.Timed is null ? new ControlStep(cost, next) : ControlStep.Timed(next);
    }

    private bool Rests(double[] velocity)
    {
        IEnumerable<double> cells = velocity.Zip(model.Grid.Axes, (speed, axis) =>
            Math.Abs(speed) * model.TimeStep / axis.Step
        );
        return cells.Max() <= AtRest;
    }

    private bool MeetsObstacle(double[] from, double[] to)
    {
        if (model.Terrain?.Obstacle is not { } obstacle)
        {
            return false;
        }

        bool mayMeet = IsBeside(obstacle, from) || IsBeside(obstacle, to) || model.Terrain.Stages(from, to) > 1;
        return mayMeet && obstacle.Blocks(from, to, obstacle.SamplesPerCell);
    }

    private bool AreInSight(double[] x, List<Weighted> corners)
    {
        if (model.Terrain?.Obstacle is not { } obstacle || !IsBeside(obstacle, x))
        {
            return true;
        }

        return corners.TrueForAll(corner => obstacle.IsInSight(x, corner.Node));
    }

    private bool IsBeside(Obstacle obstacle, double[] x) =>
        model.Hats.Around(x).Exists(corner => obstacle.Touched[corner.Node]);
}
