using StochasticGames.Isaacs;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>Algorithm 1 of Akian and Detournay, an outer step at a time, so that <c>auto</c> can borrow one.</summary>
internal sealed class NestedPolicyIteration(
    Approximation current,
    Policy policy,
    StoppingRule rule,
    IsaacsOptions options
)
{
    private readonly PolicyStepLog log = new(current.Grid, current.V, policy.WhereMaxStops, options.StepObserver);

    private readonly LinearOptions linear =
        options.Method == IsaacsMethod.PolicyIteration
            ? new LinearOptions { Method = LinearMethod.SparseLu }
            : new LinearOptions { Cycle = new MultigridCycle { Visits = 2 } };

    /// <summary>
    /// Solves MIN's problem against MAX's policy, then improves both. It leaves F(v) − v in the approximation, and
    /// returns its norm.
    /// </summary>
    public double Step()
    {
        log.BeginOuterStep();
        SolveForMin();
        policy.ImproveBoth();
        double norm = Vectors.Norm(current.Residual);
        log.EndOuterStep(new GridResidual(current.Residual, norm));
        return norm;
    }

    private void SolveForMin()
    {
        var watch = new IsaacsInnerLoopWatch();
        double[] v = current.V;
        do
        {
            log.NoteLinearSolve(policy.Evaluation.Solve(linear, rule.LinearTarget()));
            policy.ImproveMin();
        } while (
            !rule.HasInnerLoopConverged(policy.Evaluation) && !watch.HasStalled(v.Sum(), Math.Sqrt(Vectors.Dot(v, v)))
        );
    }
}
