using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

internal sealed class SolvedControl(ControlProblem problem, ControlSolution solution, ControlOptions options)
    : SolvedGrid(problem, solution)
{
    private readonly ControlProblem problem = problem;
    private readonly ControlSolution solution = solution;

    public override double? ControlsPerNode => problem.Pairs.Count;

    public override Quantity Value =>
        new(Grid, x => solution.ValueAt(x), SolverError) { OneSidedError = OneSidedError };

    /// <summary>Inside the target the time is 0 by definition.</summary>
    private double SolverError(double value) =>
        problem is MinimumTimeProblem && value == 0 ? 0 : solution.ErrorOf(value);

    public override SolvedGrid SolveOn(Engine engine, GridProblem other, CancellationToken cancellation)
    {
        // A time step that stayed as it is, given or by default, would hide its own error. One that follows the grid is
        // kept.
        var control = (ControlProblem)other;
        if (control.TimeStep == problem.TimeStep)
        {
            control = control with { TimeStep = solution.TimeStep * Ratio(Grid, control.Grid) };
        }

        var plain = new ControlOptions
        {
            Method = other.Grid.Count > Grid.Count ? default : options.Method,
            Threads = options.Threads,
            Tolerance = CoarseTolerance,
        };
        return new SolvedControl(control, engine.Control.Solve(control, plain, cancellation), plain);
    }

    public override double TargetGap(double[] x, SolvedGrid other) =>
        problem is MinimumTimeProblem timed
            ? new RegionEdges(timed, solution).TargetGap(x, (MinimumTimeProblem)((SolvedControl)other).problem)
            : 0;

    public override double[] DataAt(double[] x, int turn)
    {
        ReadOnlySpan<double> control = problem.Pairs[turn % problem.Pairs.Count];
        double[] rates = new double[x.Length];
        problem.Dynamics(x, control, rates);
        if (problem is not InfiniteHorizonProblem discounted)
        {
            return rates;
        }

        double boundary = discounted.Boundary?.Invoke(NarrowFeatures.OnFace(Grid, x, turn)) ?? 0;
        return [.. rates, discounted.Cost(x, control), boundary];
    }

    /// <summary>A quickest path passes only places that are nearer to the target in time, and ends there.</summary>
    public override Predicate<double[]> DependsOn(List<double[]> places)
    {
        if (problem is not MinimumTimeProblem timed || places.Count == NarrowFeatures.MostFinds)
        {
            return base.DependsOn(places);
        }

        Shape target = Shape.Of(timed.Target, Grid);
        Shape? obstacle = solution.Settings?.Terrain?.Obstacle?.Shape;
        double earliest = places
            .Where(place => !target.Contains(place) && obstacle?.Contains(place) != true)
            .SelectMany(place => Grid.Corners(place), (_, corner) => solution.Values[corner.Node])
            .Append(double.PositiveInfinity)
            .Min();
        return x => solution.ValueAt(x) > earliest;
    }

    private double OneSidedError(double[] x) =>
        problem is MinimumTimeProblem timed ? new RegionEdges(timed, solution).BesideObstacle(x) : 0;
}
