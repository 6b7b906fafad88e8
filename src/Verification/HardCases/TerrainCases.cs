using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Verification.HardCases;

/// <summary>Obstacles and targets that fall between the nodes, or that a step can jump over.</summary>
internal sealed class TerrainCases(IControlSolver solver)
{
    private const int Nodes = 21;
    private const double Cell = 2.0 / (Nodes - 1);

    /// <summary>
    /// A path round a wall's tip keeps to the nodes beyond it, which adds up to this many cells, and a step.
    /// </summary>
    private const double DetourCells = 3;

    public IEnumerable<Law> All => [GoesRound, Ring, Door, SecondPiece, LongStep, Dock];

    public Law GoesRound =>
        Law.ForAll(
            "no time and no trajectory goes through a wall, however thin",
            cases: 8,
            WallSample.Any,
            CheckGoesRound
        );

    public Law Ring => Law.HardCase("a thin ring shuts the target in", CheckRing);

    public Law Door => Law.HardCase("a door between the nodes stays open", CheckDoor);

    public Law SecondPiece => Law.HardCase("a piece of the target between the nodes counts", CheckSecondPiece);

    public Law LongStep => Law.HardCase("a long step does not jump over the target", CheckLongStep);

    public Law Dock => Law.HardCase("the coarse node nearest to the target is in the obstacle", CheckDock);

    private static bool IsLeftDisc(ReadOnlySpan<double> x) => double.Hypot(x[0] + 0.5, x[1]) <= 0.1001;

    private ControlSolution Solve(ControlProblem problem, ControlMethod method = default) =>
        solver.Solve(problem, new ControlOptions { Method = method }).Converged(method);

    private void CheckGoesRound(WallSample wall)
    {
        ControlSolution solution = Solve(wall.Problem());
        double time = solution.ValueAt(WallSample.Start);
        Expect.AtMost(wall.LeastTime, time, wall.Cell, "the time round the wall, to within a cell");
        Expect.AtMost(time, wall.LeastTime, (DetourCells + wall.Courant) * wall.Cell, "no needless detour");

        Trajectory path = solution.Follow(WallSample.Start);
        Expect.That(path.End == TrajectoryEnd.Target, $"Expected the path to arrive, but it is {path.End}.");
        foreach ((TrajectoryPoint from, TrajectoryPoint to) in path.Points.Zip(path.Points.Skip(1)))
        {
            Expect.That(
                !wall.Crosses(from.State.AsSpan(), to.State.AsSpan()),
                $"Expected the path to go round the wall, but it crosses it at time {from.Time}."
            );
        }
    }

    /// <summary>The two points share a cell, with the ring between them.</summary>
    private void CheckRing()
    {
        ControlSolution solution = Solve(
            Walker(halfWidth: 1, Nodes, IsLeftDisc) with
            {
                Obstacle = x => Math.Abs(double.Hypot(x[0] + 0.5, x[1]) - 0.35) < 0.005,
            }
        );
        Expect.Equal(0.24, solution.ValueAt(-0.16, 0), Cell, "the time from inside");
        Expect.Equal(double.PositiveInfinity, solution.ValueAt(-0.14, 0), 0, "the time from outside");
    }

    private void CheckDoor()
    {
        ControlSolution solution = Solve(
            Walker(halfWidth: 1, Nodes, IsLeftDisc) with
            {
                Obstacle = x => Math.Abs(x[0] - 0.05) < 0.01 && Math.Abs(x[1] - 0.05) > 0.03,
            }
        );
        Expect.Equal(0.9, solution.ValueAt(0.5, 0), Cell, "the time");
    }

    private void CheckSecondPiece()
    {
        ControlSolution solution = Solve(
            Walker(halfWidth: 1, Nodes, x => IsLeftDisc(x) || double.Hypot(x[0] - 0.74, x[1] - 0.04) < 0.03)
        );
        Expect.Equal(0.21, solution.ValueAt(0.5, 0), Cell, "the time");
        Expect.Equal(0.21, solution.Follow(0.5, 0).Cost, Cell, "the time of the path");
    }

    private void CheckLongStep()
    {
        ControlSolution solution = Solve(
            new MinimumTimeProblem
            {
                Grid = Box(dimension: 1, halfWidth: 1, Nodes),
                Controls = ControlSet.None,
                Dynamics = (_, _, rate) => rate[0] = 1,
                Target = Origin,
                TimeStep = 4 * Cell,
            }
        );
        Expect.Equal(0.7, solution.ValueAt(-0.7), ControlCases.SolverError, "the time");
        Expect.Equal(0.7, solution.Follow(-0.7).Cost, ControlCases.SolverError, "the time of the path");
    }

    /// <summary>The target is the one free node of a quay, and the coarse grid has only the quay's.</summary>
    private void CheckDock()
    {
        MinimumTimeProblem problem = Walker(halfWidth: 1, nodes: 9, x => x[0] == 0.25 && x[1] == 0) with
        {
            Obstacle = x => Math.Abs(x[1]) < 0.01 && Math.Abs(x[0] - 0.25) > 0.1 && Math.Abs(x[0]) < 0.6,
        };
        foreach (ControlMethod method in Enum.GetValues<ControlMethod>())
        {
            Expect.Equal(
                0.75,
                Solve(problem, method).ValueAt(0.25, 0.75),
                ControlCases.SolverError,
                $"{method}'s time"
            );
        }
    }
}
