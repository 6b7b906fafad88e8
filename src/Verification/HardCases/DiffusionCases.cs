using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Badly scaled and degenerate equations of the kinds of <see cref="DiffusionLaws"/>.</summary>
internal sealed class DiffusionCases(IIsaacsSolver solver)
{
    /// <summary>A hundred times the default tolerance, as each small value is allowed, on values of about 1.</summary>
    private const double Slack = 1e-6;

    public IEnumerable<Law> All => [TerminalPenalty, RoundingAtAnEnd, SlightDiscount, HugeTimeStep];

    public Law TerminalPenalty =>
        Law.HardCase("a huge terminal penalty that is never met changes nothing", CheckTerminalPenalty);

    public Law RoundingAtAnEnd =>
        Law.HardCase("a drift that is 0 but for rounding does not lead out at a constrained end", CheckRoundingAtAnEnd);

    public Law SlightDiscount =>
        Law.HardCase("between reflecting ends, a slight discount alone sets the level", CheckSlightDiscount);

    public Law HugeTimeStep => Law.HardCase("one huge time step gives the stationary solution", CheckHugeTimeStep);

    private static Axis Unit(string name, int nodes, AxisEnd ends) =>
        new(name, 0, 1, nodes) { LowerEnd = ends, UpperEnd = ends };

    private IsaacsSolution Converge(IsaacsProblem problem) => solver.Solve(problem).Converged(IsaacsMethod.Auto);

    /// <summary>The state only drifts to the left, so the left half never sees the right.</summary>
    private void CheckTerminalPenalty()
    {
        var grid = new Grid(Unit("x", 17, AxisEnd.Constrain), Unit("y", 17, AxisEnd.Reflect));
        int[] left = [.. Enumerable.Range(0, grid.Count / 2)];
        Expect.Equal(Values(penalty: 0).At(left), Values(penalty: -1e12).At(left), Slack, "the value on the left");

        IReadOnlyList<double> Values(double penalty) =>
            Converge(
                new IsaacsProblem
                {
                    Grid = grid,
                    Horizon = new TimeHorizon(1, 3, x => x[0] > 0.8 ? penalty : 1 + (x[0] * x[1])),
                    Dynamics = (x, _, _, c) =>
                    {
                        c.Drift[0] = -x[0];
                        c.Diffusion[1] = 1;
                    },
                }
            ).Values;
    }

    /// <summary>
    /// sin(π) is 10⁻¹⁶. The state rests at both ends, where the value is the reward over the discount rate.
    /// </summary>
    private void CheckRoundingAtAnEnd()
    {
        var problem = new IsaacsProblem
        {
            Grid = new Grid(Unit("x", 11, AxisEnd.Constrain)),
            Dynamics = (x, _, _, c) =>
            {
                c.Drift[0] = Math.Sin(Math.PI * x[0]);
                c.Diffusion[0] = c.Drift[0];
                c.DiscountRate = 2;
                c.Reward = 1 + x[0];
            },
        };
        Expect.Equal([0.5, 1], Converge(problem).Values.At([0, 10]), Slack, "the value at the ends");
    }

    /// <summary>The scheme's long-run law is the trapezoidal rule, under which the wave has the mean 0.</summary>
    private void CheckSlightDiscount()
    {
        const double Rate = 1e-4;
        var problem = new IsaacsProblem
        {
            Grid = new Grid(Unit("x", 20, AxisEnd.Reflect), new Axis("y", 0, 1, 13, Periodic: true)),
            Dynamics = (x, _, _, c) =>
            {
                c.Diffusion.Fill(1);
                c.DiscountRate = Rate;
                c.Reward = Rate + (double.CosPi(x[0]) * double.SinPi(2 * x[1]));
            },
        };
        Expect.Equal(1, Converge(problem).Values[0], Slack, "the value where the wave is 0");
    }

    private void CheckHugeTimeStep()
    {
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, 41)),
            Boundary = _ => 0,
            Horizon = new TimeHorizon(1e12, 1, _ => 5),
            Dynamics = (_, _, _, c) =>
            {
                c.Diffusion[0] = 1;
                c.Reward = 8;
            },
        };
        Expect.Equal(problem.Grid.Tabulate(x => 4 * x[0] * (1 - x[0])), Converge(problem).Values, Slack, "the value");
    }
}
