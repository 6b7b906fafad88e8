using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Optimized;
using StochasticGames.Tests;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Properties;

/// <summary>
/// What the gate leaves out: closed forms on grids too fine for Reference, the feedback, and the engines' own words.
/// </summary>
public sealed class ControlTests
{
    private static readonly IControlSolver Tuned = OptimizedEngine.Instance.Control;

    [Fact]
    public void AKinkedValue() =>
        ErrorFalls(
            nodes => new InfiniteHorizonProblem
            {
                Grid = Box(1, 1, nodes),
                Controls = ControlSet.Of("a", -1, 0, 1),
                Dynamics = (x, a, rate) => rate[0] = a[0] * (1 - Math.Abs(x[0])),
                Cost = (x, _) => 3 * (1 - Math.Abs(x[0])),
                DiscountRate = 1,
                Boundary = _ => 0,
                TimeStep = 1.0 / nodes,
            },
            x => 1.5 * (1 - Math.Abs(x[0])),
            1.2 / 81
        ); // The scheme's slope is 3Δt/(1 − (1 − Δt)exp(−Δt)) = 1.5 + 1.125Δt + O(Δt²).

    /// <summary>For x′ = a and the cost x² + a², the value is px² with p² + p = 1.</summary>
    [Fact]
    public void ARegulatorWithAStateConstraint() =>
        ErrorFalls(Regulator, x => (Math.Sqrt(5) - 1) / 2 * x[0] * x[0], 0.02);

    [Fact]
    public void ADistanceFunction() =>
        ErrorFalls(nodes => Walker(1, nodes, x => x[0] == 0 && x[1] == 0), x => double.Hypot(x[0], x[1]), 0.02);

    /// <summary>
    /// From rest at 1, speeding up to √0.905 and then braking meets the target's corner. No feedback is faster, and
    /// finer ones come closer.
    /// </summary>
    [Fact]
    public void TheDoubleIntegrator()
    {
        ControlSolution solution = Tuned.Solve(DoubleIntegrator(161));
        Assert.Equal(2 * Math.Sqrt(0.905) - 0.1, solution.ValueAt(1, 0), 0.15);
        Assert.Equal((TrajectoryEnd.Target, -1), (solution.Follow(1, 0).End, solution.ControlAt(1, 0)[0]));
        Assert.InRange(
            solution.Follow(1, 0).Cost,
            2 * Math.Sqrt(0.905) - 0.1,
            Tuned.Solve(DoubleIntegrator(41)).Follow(1, 0).Cost - 0.025
        ); // Better by a cell at least.
    }

    /// <summary>At x = 1.9 with speed 1.5, no braking keeps the state in the box.</summary>
    [Fact]
    public void UnreachablePointsAreReported() => Assert.All(Engines.Both, engine =>
        {
            ControlSolution solution = engine.Control.Solve(DoubleIntegrator(41));
            Assert.True(solution.Converged, solution.Reason);
            Assert.Equal(
                (double.PositiveInfinity, TrajectoryEnd.Unreachable, 0),
                (solution.ValueAt(1.5, 1.5), solution.Follow(1.5, 1.5).End, solution.ControlAt(1.5, 1.5).Length)
            );
            Assert.True(double.IsFinite(solution.ValueAt(0, 1)));
        });

    [Fact]
    public void ATrajectorysCostApproachesTheValue()
    {
        double[] gaps =
        [
            .. new List<int> { 21, 81 }
                .Select(nodes => Tuned.Solve(Regulator(nodes)))
                .Select(solution => Math.Abs(solution.Follow(0.8).Cost - solution.ValueAt(0.8))),
        ];
        Assert.InRange(gaps[1], 0, Math.Min(0.01, gaps[0] / 2));
    }

    [Fact]
    public void APathGoesRoundAnObstacle()
    {
        ControlSolution solution = Tuned.Solve(
            Walker(1, 81, x => double.Hypot(x[0] + 0.5, x[1]) < 0.03) with
            {
                Obstacle = x => Math.Abs(x[0]) < 0.03 && x[1] < 0.5 && x[1] > -0.5,
            }
        );
        Assert.Equal(Math.Sqrt(2), solution.Follow(0.5, 0).Cost, 0.1);
        Assert.Equal(double.PositiveInfinity, solution.ValueAt(0, 0));
    }

    [Fact]
    public void ATargetBetweenNodesIsRefusedByName() =>
        Assert.All(Engines.Both, engine =>
            Assert.StartsWith(
                "'target' contains no node",
                Assert
                    .Throws<InvalidInputException>(() =>
                        engine.Control.Solve(Walker(1, 10, x => x[0] == 0 && x[1] == 0))
                    )
                    .Message,
                StringComparison.Ordinal
            )
        );

    /// <summary>
    /// Round and round with almost no discount, where sweeps crawl: the value is the mean cost over λ.
    /// </summary>
    [Fact]
    public void ACycleThatSweepsCannotResolve() =>
        Assert.Equal(
            1e4,
            Tuned
                .Solve(
                    new InfiniteHorizonProblem
                    {
                        Grid = new Grid(new Axis("angle", 0, 1, 64, Periodic: true)),
                        Controls = ControlSet.None,
                        Dynamics = (_, _, rate) => rate[0] = 1,
                        Cost = (x, _) => 1 + Math.Sin(2 * Math.PI * x[0]),
                        DiscountRate = 1e-4,
                    },
                    new ControlOptions { MaxIterations = 30 }
                )
                .ValueAt(0),
            0.2
        );

    [Fact]
    public void AFalseClaimAboutTheDynamicsIsCaught() =>
        Assert.Contains(
            "DynamicsAxes",
            Assert
                .Throws<InvalidInputException>(() => Tuned.Solve(DoubleIntegrator(11) with { DynamicsAxes = [0] }))
                .Message,
            StringComparison.Ordinal
        );

    /// <summary>The order is at least ½, so four times the nodes halve the error.</summary>
    private static void ErrorFalls(Func<int, ControlProblem> problem, Field exact, double finest)
    {
        double[] errors =
        [
            .. new List<int> { 21, 81 }
                .Select(problem)
                .Select(p => Tuned.Solve(p).Values.Zip(p.Grid.Tabulate(exact), (v, u) => Math.Abs(v - u)).Max()),
        ];
        Assert.InRange(errors[1], 0, Math.Min(finest, errors[0] / 2));
    }
}
