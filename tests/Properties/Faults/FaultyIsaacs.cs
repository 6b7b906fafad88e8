using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Faults;

internal sealed class FaultyIsaacs(FaultyIsaacs.Bug bug) : IIsaacsSolver
{
    internal enum Bug
    {
        Downwind,
        Central,
        ZeroGradient,
        LateObstacle,
    }

    private static IIsaacsSolver Right => OptimizedEngine.Instance.Isaacs;

    public IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        IsaacsProblem seen = bug == Bug.LateObstacle ? problem with { MaxStop = null } : problem;
        IsaacsSolution solution = Right.Solve(seen, options, cancellation);
        double[] v = [.. solution.Values];
        foreach (int node in IsaacsLaws.InnerNodes(problem.Grid))
        {
            if (bug == Bug.LateObstacle && problem.MaxStop is { } payment)
            {
                v[node] = Math.Max(v[node], payment(problem.Grid.Point(node)));
            }

            if (bug == Bug.ZeroGradient && problem.MaxDriftRadius > 0)
            {
                // 0/0 wherever the gradient vanishes.
                double length = problem.Grid.Strides.Sum(stride => Math.Abs(solution.Values[node + stride] - v[node]));
                v[node] *= length / length;
            }
        }

        return solution with
        {
            Values = [.. v],
        };
    }

    /// <summary>A central difference is the mean of the upwind one and the downwind one.</summary>
    public double[] Residuals(IsaacsProblem problem, ReadOnlySpan<double> values) =>
        bug switch
        {
            Bug.Downwind =>
            [
                .. Right
                    .Residuals(problem with { Scheme = Scheme.Central }, values)
                    .Zip(Right.Residuals(problem, values), (central, upwind) => (2 * central) - upwind),
            ],
            Bug.Central => Right.Residuals(problem with { Scheme = Scheme.Central }, values),
            _ => Right.Residuals(problem, values),
        };
}
