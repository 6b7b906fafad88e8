using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Verification.HardCases;

/// <summary>
/// Control problems with a huge cost that the best path avoids. How huge it is must not matter there.
/// </summary>
internal sealed class PenaltyCases(IControlSolver solver)
{
    /// <summary>A hundred default tolerances of values that are about 1, for each of two solves.</summary>
    private const double Slack = 2e-6;

    /// <summary>Enough to be avoided, and too little to hide the other values.</summary>
    private const double Mild = 100;

    public IEnumerable<Law> All => [RunningCost, WideRunningCost, BoundaryValue, CornerWithoutWeight];

    public Law RunningCost =>
        Law.HardCase("an avoidable running cost of 10¹² leaves the other values accurate", CheckRunningCost);

    public Law WideRunningCost => Law.HardCase("so does one that covers nearly all of the box", CheckWideRunningCost);

    public Law BoundaryValue =>
        Law.HardCase("an avoidable boundary value of 10¹² leaves the other values accurate", CheckBoundaryValue);

    public Law CornerWithoutWeight =>
        Law.HardCase(
            "a penalty of 10³⁰ at a corner without weight does not round a step's value away",
            CheckCornerWithoutWeight
        );

    private static InfiniteHorizonProblem Fenced(double penalty, Func<double, bool> isForbidden) =>
        Regulator(41) with
        {
            Controls = ControlSet.Of("a", -1, -0.5, 0, 0.5, 1),
            Cost = (x, a) => (x[0] * x[0]) + (a[0] * a[0]) + (isForbidden(x[0]) ? penalty : 0),
        };

    /// <summary>Each step goes from node to node along the diagonal, with the penalty on both sides.</summary>
    private static InfiniteHorizonProblem Diagonal(double penalty) =>
        new()
        {
            Grid = Box(2, 1, 9),
            Controls = ControlSet.Of("a", -1, 1),
            Dynamics = (_, a, rate) => rate.Fill(a[0]),
            Cost = (x, _) => 1 + (x[0] * x[0]) + (x[0] == x[1] ? 0 : penalty),
            DiscountRate = 2,
            TimeStep = 0.25,
        };

    private void CheckRunningCost() =>
        ExpectSameAsMild(penalty => Fenced(penalty, x => x > 0.75), penalty: 1e12, point: [0.5]);

    private void CheckWideRunningCost() =>
        ExpectSameAsMild(penalty => Fenced(penalty, x => Math.Abs(x - 0.525) > 0.05), penalty: 1e12, point: [0.55]);

    private void CheckBoundaryValue() =>
        ExpectSameAsMild(penalty => Regulator(nodes: 21) with { Boundary = _ => penalty }, penalty: 1e12, point: [0.5]);

    private void CheckCornerWithoutWeight() => ExpectSameAsMild(Diagonal, penalty: 1e30, point: [0.5, 0.5]);

    private void ExpectSameAsMild(Func<double, InfiniteHorizonProblem> problem, double penalty, double[] point)
    {
        double expected = solver.Solve(problem(Mild)).Converged(ControlMethod.Auto).ValueAt(point);
        foreach (ControlMethod method in Enum.GetValues<ControlMethod>())
        {
            var options = new ControlOptions { Method = method };
            ControlSolution solution = solver.Solve(problem(penalty), options).Converged(method);
            Expect.Equal(expected, solution.ValueAt(point), Slack, $"the value under {method}");
        }
    }
}
