using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Control problems with an opponent whose values are known.</summary>
internal sealed class OpponentCases(IControlSolver solver)
{
    public IEnumerable<Law> All => [Order, SlowChase, PushedOut, Passage, Pennies];

    public Law Order =>
        Law.HardCase("against an opponent the scheme is of first order on a manufactured solution", () =>
            ManufacturedGame.ExpectFirstOrder(solver, ManufacturedGame.Stationary)
        );

    public Law SlowChase =>
        Law.HardCase("a pursuer who is hardly faster takes the time of the speeds' difference", CheckSlowChase);

    public Law PushedOut =>
        Law.HardCase("the controller loses where the opponent can push the state out of the box", CheckPushedOut);

    public Law Passage =>
        Law.HardCase("a passage is closed if the opponent can push the state into its walls", CheckPassage);

    public Law Pennies =>
        Law.HardCase("the opponent sees the control, and the Isaacs gap says what that is worth", CheckPennies);

    private ControlSolution Solve(ControlProblem problem) => solver.Solve(problem).Converged(ControlMethod.Auto);

    /// <summary>
    /// A Kruzhkov rate that suited the greatest speed, and not the assured one, would lose over half.
    /// </summary>
    private void CheckSlowChase()
    {
        const double Lead = 0.02;
        const double Time = 1 / Lead;

        // Each of the 100 cells takes 2 % of 1/μ, and so counts for 1 % too little.
        const double Slack = 0.02 * Time;
        ControlSolution solution = Solve(
            new MinimumTimeProblem
            {
                Grid = new Grid(new Axis("distance", 0, 1, 101)),
                Controls = ControlSet.Of("a", -1, 1),
                Opponent = ControlSet.Of("b", 0, 1 - Lead),
                Dynamics = (_, a, rate) => rate[0] = a[0] + a[1],
                Target = x => x[0] <= 0,
            }
        );
        Expect.Equal(Time, solution.ValueAt(1), Slack, "the time");
        Expect.Equal([-1, 1 - Lead], solution.ControlAt(0.5), 0, "both controls");
        Expect.Equal(Time, solution.Follow(1).Cost, Slack, "the time of the path");
    }

    /// <summary>A cart at speed 1 that brakes at 3 against a push of 2 needs 1/2 to stop, and not 1/6.</summary>
    private void CheckPushedOut()
    {
        ControlSolution solution = Solve(
            new InfiniteHorizonProblem
            {
                Grid = new Grid(new Axis("x", -1, 1, 21), new Axis("v", -2, 2, 21)),
                Controls = ControlSet.Of("a", -3, 0, 3),
                Opponent = ControlSet.Of("b", -2, 2),
                Dynamics = (x, a, rate) =>
                {
                    rate[0] = x[1];
                    rate[1] = a[0] + a[1];
                },
                Cost = (_, _) => 1,
                DiscountRate = 1,
                TimeStep = 0.04,
            }
        );

        // A cost of 1 for ever, paid at the start of each step.
        Expect.Equal(
            0.04 / (1 - Math.Exp(-0.04)),
            solution.ValueAt(0.3, 1),
            2 * solution.ErrorBound,
            "the value with room to stop"
        );
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(0.6, 1), 0, "the value without");
    }

    /// <summary>
    /// The state drifts at speed 1 through a passage 1 long and 0.3 wide, and the players steer across it.
    /// </summary>
    private void CheckPassage()
    {
        Expect.Equal(1.4, TimeThrough(push: 0.5), slack: 0.1, "the time against a weaker opponent, to within a cell");
        Expect.Equal(double.PositiveInfinity, TimeThrough(push: 1.5), 0, "the time against a stronger one");

        double TimeThrough(double push) =>
            Solve(
                    new MinimumTimeProblem
                    {
                        Grid = new Grid(new Axis("x", 0, 1.5, 16), new Axis("y", -0.4, 0.4, 17)),
                        Controls = ControlSet.Of("a", -1, 0, 1),
                        Opponent = ControlSet.Of("b", -push, push),
                        Dynamics = (_, a, rate) =>
                        {
                            rate[0] = 1;
                            rate[1] = a[0] + a[1];
                        },
                        Target = x => x[0] > 1.39,
                        Obstacle = x => x[0] is > 0.25 and < 1.25 && Math.Abs(x[1]) > 0.16,
                    }
                )
                .ValueAt(0, 0);
    }

    /// <summary>The cost is ab, with both from ±1. Whoever chooses second decides its sign.</summary>
    private void CheckPennies()
    {
        const double TimeStep = 0.1;
        var problem = new InfiniteHorizonProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, 5)),
            Controls = ControlSet.Of("a", -1, 1),
            Opponent = ControlSet.Of("b", -1, 1),
            Dynamics = (_, _, _) => { },
            Cost = (_, a) => a[0] * a[1],
            DiscountRate = 1,
            TimeStep = TimeStep,
        };
        ControlSolution solution = Solve(problem);
        Expect.Equal(TimeStep / (1 - Math.Exp(-TimeStep)), solution.ValueAt(0.5), solution.ErrorBound, "the value");
        Expect.Equal(2, new IsaacsGap(problem, solution).At(0.4), 0, "the gap");

        InfiniteHorizonProblem separable = ManufacturedGame.Stationary(cells: 8);
        Expect.Equal(0, new IsaacsGap(separable, Solve(separable)).At(0.3, 0.6), 0, "the gap of a separable game");
    }
}
