using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Control problems with a finite horizon whose values are known.</summary>
internal sealed class DatedControlCases(IControlSolver solver)
{
    public IEnumerable<Law> All => [Order, Drift, Braking, Selling];

    public Law Order =>
        Law.HardCase("over a horizon the scheme is of first order on a manufactured solution", () =>
            ManufacturedGame.ExpectFirstOrder(solver, ManufacturedGame.Dated)
        );

    public Law Drift =>
        Law.HardCase("a state that drifts out of the box is feasible if the horizon comes first", CheckDrift);

    public Law Braking => Law.HardCase("many short steps do not spread what is infeasible", CheckBraking);

    public Law Selling => Law.HardCase("play stops when waiting no longer pays", CheckSelling);

    /// <summary>A state on [0, 2] that moves at speed 1 for a time of 1, in steps of a quarter of a cell.</summary>
    private static FiniteHorizonProblem Conveyor =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 2, 11)),
            Horizon = new TimeHorizon(Length: 1, Steps: 20, Terminal: _ => 0),
            Controls = ControlSet.None,
            Dynamics = (_, _, rate) => rate[0] = 1,
            Cost = (_, _) => 1,
        };

    private ControlSolution Solve(ControlProblem problem) => solver.Solve(problem).Converged(ControlMethod.Auto);

    private void CheckDrift()
    {
        ControlSolution solution = Solve(Conveyor);
        Expect.Equal(1, solution.ValueAt(0.95), Expect.Rounding(1), "the value of a state that stays inside");
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(1.05), 0, "the value of one that does not");
    }

    /// <summary>
    /// A cart at speed 1 that brakes at 1 needs 1/2 to stop. The points are two cells from that edge.
    /// </summary>
    private void CheckBraking()
    {
        ControlSolution solution = Solve(
            new FiniteHorizonProblem
            {
                Grid = new Grid(new Axis("x", -1, 1, 21), new Axis("v", -1.5, 1.5, 13)),
                Horizon = new TimeHorizon(Length: 2, Steps: 60, Terminal: x => -x[0]),
                Controls = ControlSet.Of("a", -1, 0, 1),
                Dynamics = (x, a, rate) =>
                {
                    rate[0] = x[1];
                    rate[1] = a[0];
                },
            }
        );
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(0.7, 1), 0, "the value without room to stop");

        // The cart is paid for ending at the wall, which it can reach to within a cell.
        Expect.Equal(-1, solution.ValueAt(0.3, 1), slack: 0.1, "the value with room");
        Expect.Equal(-1, solution.Follow(0.3, 1).Cost, slack: 0.1, "the cost of the path");
    }

    /// <summary>Waiting costs 1, and stopping costs (1 − t)². That falls faster than 1 until t = 1/2.</summary>
    private void CheckSelling()
    {
        FiniteHorizonProblem At(double t) => Conveyor with { MinStop = _ => (1 - t) * (1 - t) };
        FiniteHorizonProblem problem = At(0) with { AtTime = At };
        ControlSolution solution = Solve(problem);
        Trajectory path = solution.Follow(0);
        Expect.That(path.End == TrajectoryEnd.Stopped, $"Expected the path to stop, but it ends as {path.End}.");
        Expect.Equal(0.5, path.Points[^1].Time, Expect.Rounding(1), "the time of stopping");
        Expect.Equal(0.75, path.Cost, Expect.Rounding(1), "the cost of the path");

        // The chain reaches the wall, and must stop early, with a chance of 4⁻¹⁰ at most.
        Expect.Equal(0.75, solution.ValueAt(0), slack: 1e-6, "the value");
        Expect.That(solution.StopperAt(0) is null, $"Expected play to go on at time 0.");
        Expect.That(solution.StopperAt(2) == Player.Min && solution.Stops[^1] == -1, $"Expected a stop at the wall.");
    }
}
