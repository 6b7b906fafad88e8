using StochasticGames.Control;
using StochasticGames.Verification.Laws;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Verification.HardCases;

/// <summary>Control problems whose solve is stopped early.</summary>
internal sealed class CutShortCases(IControlSolver solver)
{
    public IEnumerable<Law> All => [AtLimit, AtOnce];

    public Law AtLimit =>
        Law.HardCase("a control solve that meets its iteration limit calls nothing unreachable", CheckAtLimit);

    public Law AtOnce =>
        Law.HardCase("a control solve that is cancelled from the start calls nothing infeasible", CheckAtOnce);

    private static void ExpectNoClaim(ControlSolution solution, SolveStatus status, double[] point)
    {
        Expect.That(solution.Status == status, $"Expected the status {status}, but it is {solution.Status}.");
        Expect.That(
            !solution.Values.Any(double.IsInfinity) && !double.IsInfinity(solution.ValueAt(point)),
            $"Expected no infinite value from a solve that was cut short."
        );
        TrajectoryEnd end = solution.Follow(point).End;
        Expect.That(end == TrajectoryEnd.CutShort, $"Expected the path to be cut short, but it is {end}.");
    }

    private void CheckAtLimit()
    {
        var options = new ControlOptions { Method = ControlMethod.ValueIteration, MaxIterations = 2 };
        ExpectNoClaim(solver.Solve(Walker(1, 11, Origin), options), SolveStatus.IterationLimit, [1, 0]);
    }

    private void CheckAtOnce()
    {
        InfiniteHorizonProblem problem = ConstraintCases.Cart(11, controls: 3, ConstraintCases.Squares);
        ControlSolution solution = solver.Solve(problem, null, new CancellationToken(canceled: true));
        ExpectNoClaim(solution, SolveStatus.Cancelled, [2, 2]);
    }
}
