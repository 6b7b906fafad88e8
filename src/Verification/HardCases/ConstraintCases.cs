using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Verification.HardCases;

/// <summary>Problems whose state must stay in the box, with values and viable sets that are known.</summary>
internal sealed class ConstraintCases(IControlSolver solver)
{
    private const int Nodes = 41;

    /// <summary>
    /// Relative: the scheme is of first order, and is this far off with these nodes well away from the edge too.
    /// </summary>
    private const double GridShare = 0.08;

    /// <summary>A node this near to the edge of the viable set may fall on either side.</summary>
    private const double OnEdge = 1e-9;

    public IEnumerable<Law> All =>
        [BrakingRegulator, RewardForSpeed, ThinStrip, Oscillator, DearCorner, Drift, BrakingInTime, PointInACurrent];

    public Law BrakingRegulator =>
        Law.HardCase("a state constraint does not spoil the values near it", CheckBrakingRegulator);

    public Law RewardForSpeed => Law.HardCase("the edge of the viable set gives no motion away", CheckRewardForSpeed);

    public Law ThinStrip => Law.HardCase("a viable set of three nodes' width is kept", CheckThinStrip);

    public Law Oscillator => Law.HardCase("a closed orbit is viable, though interpolation spreads it", CheckOscillator);

    public Law DearCorner => Law.HardCase("a dear state is not an infeasible one", CheckDearCorner);

    public Law Drift => Law.HardCase("a drift that nothing resists leaves no node viable", CheckDrift);

    public Law BrakingInTime =>
        Law.HardCase("the box does not spoil the times near the edge of the viable set", CheckBrakingInTime);

    public Law PointInACurrent =>
        Law.HardCase("a point in a strong current is reached from upstream", CheckPointInACurrent);

    /// <summary>x″ = u with |u| ≤ 3 in [−2, 2]², where (x, v) is viable if |x + v|v|/6| ≤ 2.</summary>
    public static InfiniteHorizonProblem Cart(int nodes, int controls, RunningCost cost) =>
        new()
        {
            Grid = Box(2, 2, nodes),
            Controls = ControlSet.Along(new Axis("u", -3, 3, controls)),
            Dynamics = (x, u, rate) =>
            {
                rate[0] = x[1];
                rate[1] = u[0];
            },
            Cost = cost,
            DiscountRate = 0.1,
        };

    public static double Squares(ReadOnlySpan<double> x, ReadOnlySpan<double> u) =>
        (x[0] * x[0]) + (x[1] * x[1]) + (u[0] * u[0]);

    private static void ExpectNear(double exact, double actual, string what) =>
        Expect.Equal(exact, actual, GridShare * Math.Abs(exact), what);

    /// <param name="grid">The nodes.</param>
    /// <param name="solution">The solution.</param>
    /// <param name="excess">Positive outside the viable set, and negative inside.</param>
    private static void ExpectViableSet(Grid grid, ControlSolution solution, Field excess)
    {
        foreach ((int node, double beyond) in grid.Tabulate(excess).Index())
        {
            Expect.That(
                Math.Abs(beyond) < OnEdge || double.IsPositiveInfinity(solution.Values[node]) == (beyond > 0),
                $"Expected {grid.Describe(grid.Point(node))} to be {(beyond > 0 ? "infeasible" : "viable")}, but its value is {solution.Values[node]}."
            );
        }
    }

    private ControlSolution Solve(ControlProblem problem) => solver.Solve(problem).Converged(ControlMethod.Auto);

    /// <summary>The values are those of the continuous problem.</summary>
    private void CheckBrakingRegulator()
    {
        InfiniteHorizonProblem problem = Cart(Nodes, controls: 31, Squares);
        ControlSolution solution = Solve(problem);
        ExpectNear(8.640, solution.ValueAt(1.6, 1), "the value at (1.6, 1)");
        ExpectNear(9.349, solution.ValueAt(1.7, 1), "the value at (1.7, 1)");
        ExpectViableSet(problem.Grid, solution, x => Math.Abs(x[0] + (x[1] * Math.Abs(x[1]) / 6)) - 2);

        // The edge passes between these two points of one cell, at x = 11/6.
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(1.84, 1), 0, "the value just beyond the edge");
        Trajectory path = solution.Follow(1.83, 1);
        Expect.That(path.End == TrajectoryEnd.Horizon, $"Expected the path to stay in the box, but it is {path.End}.");
        ExpectNear(path.Cost, solution.ValueAt(1.83, 1), "the value just within the edge");
    }

    /// <summary>
    /// Speeding up to 2, cruising for 1/3 and braking is best, and earns 1.841. A state that slides along the edge
    /// earns up to 20.
    /// </summary>
    private void CheckRewardForSpeed() =>
        ExpectNear(-1.841, Solve(Cart(Nodes, controls: 3, (x, _) => -x[1])).ValueAt(0, 0), "the value");

    /// <summary>x″ = x + u with |u| ≤ 0.25 can be held only where |x + v| ≤ 0.25.</summary>
    private void CheckThinStrip()
    {
        InfiniteHorizonProblem problem = Cart(21, controls: 3, Squares) with
        {
            Dynamics = (x, u, rate) =>
            {
                rate[0] = x[1];
                rate[1] = x[0] + (u[0] / 12);
            },
        };
        ExpectViableSet(problem.Grid, Solve(problem), x => Math.Abs(x[0] + x[1]) - 0.25);
    }

    private void CheckOscillator()
    {
        InfiniteHorizonProblem problem = Cart(20, controls: 2, (_, _) => 1) with
        {
            Controls = ControlSet.None,
            Dynamics = (x, _, rate) =>
            {
                rate[0] = x[1];
                rate[1] = -x[0];
            },
        };
        ControlSolution solution = Solve(problem);
        ExpectNear(1 / problem.DiscountRate, solution.ValueAt(1.7, 0), "the value on an orbit");
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(1.6, 1.6), 0, "the value on an orbit that leaves");
    }

    /// <summary>One node costs far more than any that a sample of the grid is likely to meet.</summary>
    private void CheckDearCorner()
    {
        const int manyNodes = 2001;
        double dear = Box(1, 1, manyNodes).Axes[0][1];
        InfiniteHorizonProblem problem = Regulator(manyNodes) with
        {
            Controls = ControlSet.None,
            Dynamics = (_, _, rate) => rate[0] = 0,
            Cost = (x, _) => x[0] == dear ? 1e6 : 1,
        };
        ExpectNear(1e6, Solve(problem).Values[1], "the value");
    }

    private void CheckDrift()
    {
        InfiniteHorizonProblem problem = Regulator(Nodes) with { Dynamics = (_, a, rate) => rate[0] = 1.1 + a[0] };
        ExpectViableSet(problem.Grid, Solve(problem), _ => 1);
    }

    /// <summary>
    /// From (1.4, 1) the cart stops at 1.9 after a time of 1, and then meets the target's corner at (0.1, −0.1).
    /// </summary>
    private void CheckBrakingInTime()
    {
        // The grid adds 0.36 to the time from (1, 1) too, which is five cells from the edge.
        const double gridError = 0.45;
        ControlSolution solution = Solve(DoubleIntegrator(Nodes));
        Expect.Equal(1 + (2 * Math.Sqrt(1.805)) - 0.1, solution.ValueAt(1.4, 1), gridError, "the time");
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(0.6, 1.7), 0, "the time half a cell beyond the edge");
    }

    /// <summary>Nothing resists the current, and no path meets the point exactly, so few nodes are viable.</summary>
    private void CheckPointInACurrent()
    {
        MinimumTimeProblem problem = Walker(1, 21, x => x[0] == 0.5 && x[1] == 0) with
        {
            Dynamics = (_, a, rate) =>
            {
                rate[0] = 1.5 + Math.Cos(a[0]);
                rate[1] = Math.Sin(a[0]);
            },
        };

        // The target is reached from within asin(1/1.5) = 42° of straight upstream, and this point is at 39°.
        double time = Solve(problem).ValueAt(-0.5, 0.8);
        Expect.That(double.IsFinite(time), $"Expected a finite time, but it is {time}.");
    }
}
