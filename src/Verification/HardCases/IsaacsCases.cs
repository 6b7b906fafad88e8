using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Degenerate Isaacs equations, each under every method.</summary>
internal sealed class IsaacsCases(IIsaacsSolver solver)
{
    /// <summary>Ten times the default tolerance on values of about 1, since the error is an estimate.</summary>
    private const double Slack = 1e-7;

    public IEnumerable<Law> All => [ZeroGradient, StopsEverywhere, Symmetry, Eikonal];

    public Law ZeroGradient => Law.HardCase("a ball of controls meets a zero gradient", CheckZeroGradient);

    public Law StopsEverywhere => Law.HardCase("MAX stops everywhere", CheckStopsEverywhere);

    public Law Symmetry => Law.HardCase("a mirror-symmetric Isaacs equation has a symmetric solution", CheckSymmetry);

    public Law Eikonal =>
        Law.HardCase(
            "without diffusion or discount, the first policy of the eikonal equation never ends",
            CheckEikonal
        );

    private static IsaacsProblem Square(int nodes, IsaacsDynamics dynamics) =>
        new()
        {
            Grid = new Grid(new Axis("x", -1, 1, nodes), new Axis("y", -1, 1, nodes)),
            Boundary = _ => 0,
            Dynamics = dynamics,
        };

    private IEnumerable<IsaacsSolution> UnderEveryMethod(IsaacsProblem problem) =>
        from method in Enum.GetValues<IsaacsMethod>()
        select solver.Solve(problem, new IsaacsOptions { Method = method }).Converged(method);

    private void CheckZeroGradient()
    {
        IsaacsProblem problem = Square(9, (_, _, _, c) => c.Diffusion.Fill(1)) with
        {
            MaxDriftRadius = 1,
            MinDriftCost = 1,
        };
        foreach (IsaacsSolution solution in UnderEveryMethod(problem))
        {
            Expect.Equal(0, solution.Values.Norm(), 0, "the largest value");
            Expect.Equal(0, solution.Controls.SelectMany(control => control.Values).Norm(), 0, "the largest control");
        }
    }

    private void CheckStopsEverywhere()
    {
        foreach (IsaacsSolution solution in UnderEveryMethod(Square(9, Costly) with { MaxStop = _ => 0 }))
        {
            Expect.Equal(0, solution.Values.Norm(), 0, "the largest value");
            Expect.Equal(
                0,
                solution.Stops.Count(stop => stop != NodeChoice.MaxStops),
                0,
                "the nodes where play goes on"
            );
        }

        static void Costly(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Coefficients c)
        {
            c.Diffusion[0] = 1;
            c.Reward = -1;
        }
    }

    private void CheckSymmetry()
    {
        foreach (
            IsaacsSolution solution in UnderEveryMethod(Square(10, Even) with { MaxDriftRadius = 1, MinDriftCost = 2 })
        )
        {
            Expect.Equal(solution.Values.Reverse(), solution.Values, Slack, "the value");
        }

        static void Even(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Coefficients c)
        {
            c.Diffusion.Fill(0.1);
            c.Reward = 1 + (x[0] * x[0]);
        }
    }

    private void CheckEikonal()
    {
        const int Middle = 10;
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", -1, 1, (2 * Middle) + 1)),
            Boundary = _ => 0,
            MaxDriftRadius = 1,
            Dynamics = (_, _, _, c) => c.Reward = -1,
        };
        foreach (IsaacsSolution solution in UnderEveryMethod(problem))
        {
            Expect.Equal(-1, solution.Values[Middle], Slack, "minus the distance to the boundary");
        }
    }
}
