using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Optimized;

namespace StochasticGames.Properties.Faults;

internal sealed class FaultyControl(FaultyControl.Bug bug) : IControlSolver
{
    private const int MostRounds = 50;

    internal enum Bug
    {
        EulerDiscount,
        LastControl,
        NotPeriodic,
        Saturated,
        ResidualIsError,
        ControlInAByte,
        CappedRounds,
    }

    public ControlSolution Solve(
        ControlProblem problem,
        ControlOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        if (
            bug == Bug.CappedRounds
            && options is { Method: ControlMethod.PolicyIteration, MaxIterations: > MostRounds }
        )
        {
            ControlSolution capped = Solve(problem, options with { MaxIterations = MostRounds }, cancellation);
            return capped.Status == SolveStatus.IterationLimit
                ? capped with
                {
                    Status = SolveStatus.Converged,
                    Reason = null,
                }
                : capped;
        }

        ControlSolution solution = OptimizedEngine.Instance.Control.Solve(AsSeen(problem), options, cancellation);
        return bug switch
        {
            Bug.Saturated when problem is MinimumTimeProblem => solution with
            {
                Values = [.. solution.Values.Select(time => -Math.Log(1 - (1 - Math.Exp(-time))))],
            },
            Bug.ResidualIsError => solution with { ErrorBound = solution.Residual },
            _ => solution,
        };
    }

    public double[] Apply(ControlProblem problem, ReadOnlySpan<double> values) =>
        OptimizedEngine.Instance.Control.Apply(AsSeen(problem), values);

    private ControlProblem AsSeen(ControlProblem problem) =>
        (bug, problem) switch
        {
            (Bug.EulerDiscount, InfiniteHorizonProblem { TimeStep: { } dt } horizon)
                when horizon.DiscountRate * dt < 1 => horizon with
            {
                DiscountRate = -Math.Log(1 - (horizon.DiscountRate * dt)) / dt,
            },
            (Bug.LastControl, { Controls.Count: > 4 }) => problem with
            {
                Controls = new ControlSet(
                    problem.Controls.Names,
                    Enumerable.Range(0, problem.Controls.Count - 1).Select(k => problem.Controls[k].ToArray())
                ),
            },
            (Bug.ControlInAByte, _) => problem with
            {
                Controls = new ControlSet(
                    problem.Controls.Names,
                    Enumerable.Range(0, problem.Controls.Count).Select(k => problem.Controls[(byte)k].ToArray())
                ),
            },
            (Bug.NotPeriodic, _) => problem with
            {
                Grid = new Grid(
                    problem.Grid.Axes.Select(axis => axis with { To = axis[axis.Nodes - 1], Periodic = false })
                ),
            },
            _ => problem,
        };
}
