using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>A huge payoff that play never meets must leave the other values as they are without it.</summary>
internal sealed class IsaacsScaleCases(IIsaacsSolver solver)
{
    /// <summary>A hundred times the default tolerance on values of about 1, for each of two solves.</summary>
    private const double Slack = 2e-6;

    public IEnumerable<Law> All => [HugeBoundaryValue, HugeRunningCost];

    public Law HugeBoundaryValue =>
        Law.HardCase("a boundary value of 10¹⁵ upstream changes no value", () =>
            Unchanged(Upstream, 1e15, firstNode: 9)
        );

    public Law HugeRunningCost =>
        Law.HardCase("a running cost of 10²⁰ that MIN steers away from changes no value", () =>
            Unchanged(Avoided, 1e20, firstNode: 8)
        );

    /// <summary>The flow leads away from x = 0, and does not diffuse along x.</summary>
    private static IsaacsProblem Upstream(double penalty) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, 9), new Axis("y", 0, 1, 9)),
            Boundary = x => x[0] == 0 ? penalty : 0,
            MaxControls = ControlSet.Of("a", -1, 0, 1),
            Dynamics = (_, a, _, c) =>
            {
                c.Drift[0] = 0.3;
                c.Drift[1] = a[0];
                c.Diffusion[1] = 0.1;
                c.Reward = 1;
            },
        };

    /// <summary>The first control leads into the region, which is dear even without the penalty.</summary>
    private static IsaacsProblem Avoided(double penalty) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, 31)),
            Boundary = _ => 0,
            MinControls = ControlSet.Of("b", -1, 1),
            Dynamics = (x, _, b, c) =>
            {
                c.Drift[0] = b[0];
                c.DiscountRate = 1;
                c.Reward = x[0] < 0.2 ? 10 + penalty : x[0];
            },
        };

    private void Unchanged(Func<double, IsaacsProblem> problem, double penalty, int firstNode)
    {
        IsaacsSolution plain = solver.Solve(problem(0)).Converged(IsaacsMethod.Auto);
        foreach (IsaacsMethod method in Enum.GetValues<IsaacsMethod>())
        {
            IsaacsSolution solution = solver
                .Solve(problem(penalty), new IsaacsOptions { Method = method })
                .Converged(method);
            Expect.Equal(plain.Values[firstNode..], solution.Values[firstNode..], Slack, $"{method}'s value");
        }
    }
}
