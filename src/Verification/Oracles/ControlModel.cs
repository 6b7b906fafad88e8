using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// What the oracle reads of a control problem whose time step and rate are given. All of it is public, except for where
/// the target and the obstacle lie between the nodes: that is part of the problem's definition, and hard cases test it.
/// </summary>
internal sealed class ControlModel
{
    public ControlModel(ControlProblem problem)
    {
        Problem = problem;
        Pairs = problem.Controls.Times(problem.Opponent);
        Discounted = problem as InfiniteHorizonProblem;
        Timed = problem as MinimumTimeProblem;
        Hats = new HatFunctions(problem.Grid);
        TimeStep = problem.TimeStep ?? throw new ArgumentException("The oracle needs a time step.", nameof(problem));
        double rate = Discounted?.DiscountRate
            ?? Timed?.KruzhkovRate
            ?? throw new ArgumentException("The oracle needs a Kruzhkov rate.", nameof(problem));
        Beta = Math.Exp(-rate * TimeStep);
        if (Timed is not null)
        {
            var regions = new Terrain(Timed, Grid, CancellationToken.None);
            IEnumerable<int> standIns = TargetPieces.StandIns(regions, CancellationToken.None);
            Terrain = regions.WithStandIns(standIns, hasLongSteps: true, CancellationToken.None);
        }
    }

    public ControlProblem Problem { get; }

    /// <summary>Each control with each of the opponent's. The oracles number these as their controls.</summary>
    public ControlSet Pairs { get; }

    public InfiniteHorizonProblem? Discounted { get; }

    public MinimumTimeProblem? Timed { get; }

    public Grid Grid => Problem.Grid;

    public HatFunctions Hats { get; }

    /// <summary>Δt.</summary>
    public double TimeStep { get; }

    /// <summary>exp(−λΔt), or exp(−μΔt) for minimum time.</summary>
    public double Beta { get; }

    public Terrain? Terrain { get; }

    public bool HasStateConstraint => Discounted is { Boundary: null };

    public bool IsInObstacle(int node) => Timed?.Obstacle?.Invoke(Hats.Point(node)) == true;

    /// <summary>f(x, a).</summary>
    public double[] Velocity(double[] x, int control)
    {
        double[] velocity = new double[x.Length];
        Problem.Dynamics(x, Pairs[control], velocity);
        return velocity;
    }

    /// <summary>Δt·g(x, a); 0 for minimum time, where <see cref="ControlStep.Timed"/> counts the time.</summary>
    public double StepCost(double[] x, int control) => TimeStep * (Discounted?.Cost(x, Pairs[control]) ?? 0);

    public static double[] Moved(double[] x, double[] velocity, double time) =>
        [.. x.Zip(velocity, (coordinate, speed) => coordinate + (time * speed))];

    public static List<Weighted> Scaled(List<Weighted> corners, double factor) =>
        corners.ConvertAll(corner => corner with { Weight = factor * corner.Weight });
}
