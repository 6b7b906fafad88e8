using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Verification.HardCases;

/// <summary>
/// Small control problems with a known value, on which the scheme itself makes no error or a known one.
/// </summary>
internal sealed class ControlCases(IControlSolver solver)
{
    /// <summary>Ten default tolerances of a time of about 1.</summary>
    public const double SolverError = 1e-7;

    /// <summary>Two default tolerances of a time of about 500.</summary>
    private const double LongSolverError = 1e-5;

    public IEnumerable<Law> All =>
        [
            PeriodicAxis,
            LongTimes,
            Symmetric,
            BetweenNodes,
            MissedTarget,
            Units,
            Unreachable,
            Infeasible,
            IdleFirstPolicy,
        ];

    public Law PeriodicAxis => Law.HardCase("a periodic axis is shorter the other way round", CheckPeriodicAxis);

    public Law LongTimes =>
        Law.HardCase("travel times of 50 to 500 do not saturate the Kruzhkov variable", CheckLongTimes);

    public Law Symmetric => Law.HardCase("a mirror-symmetric control problem has a symmetric solution", CheckSymmetric);

    public Law BetweenNodes =>
        Law.HardCase("a target between the nodes is solved or refused by name", CheckBetweenNodes);

    public Law MissedTarget => Law.HardCase("the coarse grid misses the target", CheckMissedTarget);

    public Law Units => Law.HardCase("times do not depend on the unit", CheckUnits);

    public Law Unreachable =>
        Law.HardCase("a point that cannot reach the target has an infinite time", CheckUnreachable);

    public Law Infeasible =>
        Law.HardCase("a state that cannot be kept in the box has an infinite cost", CheckInfeasible);

    public Law IdleFirstPolicy =>
        Law.HardCase("a first policy whose value equals the start has not converged", CheckIdleFirstPolicy);

    /// <summary>Unit speed either way along one axis, to its origin.</summary>
    private static MinimumTimeProblem Line(Axis axis) =>
        new()
        {
            Grid = new Grid(axis),
            Controls = ControlSet.Of("a", -1, 1),
            Dynamics = (_, a, rate) => rate[0] = a[0],
            Target = Origin,
        };

    private static void ExpectInfiniteAndFinite(double infinite, double finite, string what) =>
        Expect.That(
            double.IsPositiveInfinity(infinite) && double.IsFinite(finite),
            $"Expected an infinite and a finite {what}, but got {infinite} and {finite}."
        );

    private ControlSolution Solve(ControlProblem problem, ControlMethod method = ControlMethod.Auto) =>
        solver.Solve(problem, new ControlOptions { Method = method }).Converged(method);

    /// <summary>
    /// The control 0 costs nothing, so its value is the start, 0. The control 1 earns 1 a unit of time.
    /// </summary>
    private void CheckIdleFirstPolicy()
    {
        const double TimeStep = 0.1;
        var problem = new InfiniteHorizonProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, 5)),
            Controls = ControlSet.Of("a", 0, 1),
            Dynamics = (_, _, rate) => rate[0] = 0,
            Cost = (_, a) => -a[0],
            DiscountRate = 1,
            TimeStep = TimeStep,
        };
        var options = new ControlOptions
        {
            Method = ControlMethod.PolicyIteration,
            FirstControl = 0,
            LinearEvaluation = true,
        };
        foreach (double? threshold in new double?[] { null, 0.2 })
        {
            ControlSolution solution = solver.Solve(problem, options with { Threshold = threshold });
            double value = solution.Converged(options.Method).Values[0];
            Expect.Equal(-TimeStep / (1 - Math.Exp(-TimeStep)), value, SolverError, "the value");
        }
    }

    private void CheckPeriodicAxis()
    {
        ControlSolution solution = Solve(Line(new Axis("angle", 0, 1, 16, Periodic: true)));
        Expect.Equal(0.25, solution.ValueAt(0.75), SolverError, "the time");
    }

    /// <summary>With the default rate, and with the paper's, under which 1 − exp(−T) rounds to 1.</summary>
    private void CheckLongTimes()
    {
        MinimumTimeProblem problem = Line(new Axis("x", 0, 500, 21));
        foreach (MinimumTimeProblem variant in new[] { problem, problem with { KruzhkovRate = 1 } })
        {
            ControlSolution solution = Solve(variant);
            Expect.Equal([50, 500], [solution.ValueAt(50), solution.ValueAt(500)], LongSolverError, "the time");
        }
    }

    private void CheckSymmetric()
    {
        ControlSolution solution = Solve(Walker(halfWidth: 1, nodes: 12, x => double.Hypot(x[0], x[1]) < 0.3));
        Expect.Equal(solution.Values.Reverse(), solution.Values, SolverError, "the time");
    }

    private void CheckBetweenNodes()
    {
        MinimumTimeProblem problem = Walker(halfWidth: 1, nodes: 10, Origin);
        try
        {
            Expect.Equal(1, Solve(problem).ValueAt(1, 0), problem.Grid.Step, "the time, to within a cell,");
        }
        catch (InvalidInputException refusal)
        {
            Expect.That(
                refusal.Message.Contains("target", StringComparison.OrdinalIgnoreCase),
                $"Expected the refusal to name the target, but it is '{refusal.Message}'."
            );
        }
    }

    /// <summary>The origin is one of 11 nodes, but not one of the coarse grid's 6.</summary>
    private void CheckMissedTarget()
    {
        ControlSolution solution = Solve(Walker(halfWidth: 1, nodes: 11, Origin), ControlMethod.Accelerated);
        Expect.Equal(1, solution.ValueAt(1, 0), SolverError, "the time");
    }

    private void CheckUnits()
    {
        const double scale = 400;
        double small = Solve(Walker(halfWidth: 1, nodes: 11, Origin)).ValueAt(1, 0.5);
        double large = Solve(Walker(halfWidth: scale, nodes: 11, Origin)).ValueAt(scale, scale / 2);
        Expect.Equal(scale * small, large, LongSolverError, "the time");
    }

    /// <summary>At x = 1.5 with speed 1.5, no braking keeps the state in the box.</summary>
    private void CheckUnreachable()
    {
        ControlSolution solution = Solve(DoubleIntegrator(nodes: 41));
        ExpectInfiniteAndFinite(solution.ValueAt(1.5, 1.5), solution.ValueAt(0, 1), "time");
    }

    /// <summary>Beyond |x| = 1/2 the drift outruns the control.</summary>
    private void CheckInfeasible()
    {
        InfiniteHorizonProblem problem = Regulator(nodes: 41) with
        {
            Dynamics = (x, a, rate) => rate[0] = (2 * x[0]) + a[0],
        };
        ControlSolution solution = Solve(problem);
        ExpectInfiniteAndFinite(solution.ValueAt(0.7), solution.ValueAt(0.4), "cost");
    }
}
