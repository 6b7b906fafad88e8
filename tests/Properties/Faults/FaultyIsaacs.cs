using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Faults;

internal sealed class FaultyIsaacs(FaultyIsaacs.Bug bug) : IIsaacsSolver
{
    private const int Lanes = 4;
    private const int FifthAxis = 4;

    internal enum Bug
    {
        Downwind,
        Central,
        ZeroGradient,
        LateObstacle,
        NoTailForMin,
        NoFifthDrift,
    }

    private static IIsaacsSolver Right => OptimizedEngine.Instance.Isaacs;

    public IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        IsaacsSolution solution = Right.Solve(AsSeen(problem), options, cancellation);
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

    private static ControlSet WholeVectors(ControlSet controls)
    {
        int count = controls.Count - (controls.Count % Lanes);
        return new ControlSet(controls.Names, Enumerable.Range(0, count).Select(k => controls[k].ToArray()));
    }

    private static IsaacsDynamics WithoutFifthDrift(IsaacsDynamics dynamics) =>
        (x, a, b, coefficients) =>
        {
            dynamics(x, a, b, coefficients);
            coefficients.Drift[FifthAxis] = 0;
        };

    /// <summary>What a solve takes the problem for.</summary>
    private IsaacsProblem AsSeen(IsaacsProblem problem) =>
        (bug, problem) switch
        {
            (Bug.LateObstacle, _) => problem with { MaxStop = null },
            (Bug.NoTailForMin, { MinControls.Count: > Lanes }) => problem with
            {
                MinControls = WholeVectors(problem.MinControls),
            },
            (Bug.NoFifthDrift, { Grid.Dimension: > FifthAxis }) => problem with
            {
                Dynamics = WithoutFifthDrift(problem.Dynamics),
            },
            _ => problem,
        };
}
