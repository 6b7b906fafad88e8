using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

internal sealed class SolvedControl(ControlProblem problem, ControlSolution solution, ControlOptions options)
    : SolvedGrid(problem, solution)
{
    /// <summary>The times of a finite horizon at which its data are sampled.</summary>
    private const int SampledTimes = 61;

    private readonly ControlProblem problem = problem;
    private readonly ControlSolution solution = solution;

    /// <summary>A finer grid needs more steps of a horizon too, and is not afforded.</summary>
    public override double? ControlsPerNode => problem is FiniteHorizonProblem ? null : problem.Pairs.Count;

    public override Quantity Value =>
        new(Grid, x => solution.ValueAt(x), SolverError) { OneSidedError = OneSidedError };

    /// <summary>Inside the target the time is 0 by definition.</summary>
    private double SolverError(double value) =>
        problem is MinimumTimeProblem && value == 0 ? 0 : solution.ErrorOf(value);

    public override SolvedGrid? SolveOn(Engine engine, GridProblem other, CancellationToken cancellation)
    {
        // A time step that stayed as it is, given or by default, would hide its own error. One that follows the grid is
        // kept.
        var control = (ControlProblem)other;
        if (control is FiniteHorizonProblem dated)
        {
            if (HorizonOf(dated) is not { } horizon)
            {
                return null;
            }

            control = dated with { Horizon = horizon };
        }
        else if (control.TimeStep == problem.TimeStep)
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

    /// <summary>
    /// Along a barrier the blur lengthens a game's times, and the Kruzhkov rate shortens them. The two can cancel alike
    /// on all grids, so a witness takes half the rate.
    /// </summary>
    public override GridProblem ForWitness(GridProblem other) =>
        other is MinimumTimeProblem { IsGame: true } game
            ? game with
            {
                KruzhkovRate = solution.Settings!.Rate / 2,
            }
            : other;

    public override double TargetGap(double[] x, SolvedGrid other) =>
        problem is MinimumTimeProblem timed
            ? new RegionEdges(timed, solution).TargetGap(x, (MinimumTimeProblem)((SolvedControl)other).problem)
            : 0;

    public override double[] DataAt(double[] x, int turn)
    {
        ReadOnlySpan<double> control = problem.Pairs[turn % problem.Pairs.Count];
        double[] rates = new double[x.Length];
        if (problem is FiniteHorizonProblem dated)
        {
            FiniteHorizonProblem now = dated.AtStep(
                (int)((long)dated.Horizon.Steps * (turn % SampledTimes) / SampledTimes)
            );
            now.Dynamics(x, control, rates);
            double onFace = now.Boundary?.Invoke(NarrowFeatures.OnFace(Grid, x, turn)) ?? 0;
            double minStop = now.MinStop?.Invoke(x) ?? 0;
            double maxStop = now.MaxStop?.Invoke(x) ?? 0;
            return [.. rates, now.Cost(x, control), onFace, minStop, maxStop, dated.Horizon.Terminal(x)];
        }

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
