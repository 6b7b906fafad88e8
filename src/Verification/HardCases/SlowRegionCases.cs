using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Verification.HardCases;

/// <summary>Minimum-time problems whose motion is slow, or stops, in a small part of the box.</summary>
internal sealed class SlowRegionCases(IControlSolver solver)
{
    /// <summary>
    /// Relative. The default rate takes one over the number of cells from a slow cell's time, and there are 40 or more.
    /// </summary>
    private const double Slack = 0.03;

    public IEnumerable<Law> All => [ThroughStretch, OutOfSquare, BesideRest, Stalls];

    public Law ThroughStretch =>
        Law.HardCase("the time through a small slow stretch is not understated", CheckThroughStretch);

    public Law OutOfSquare => Law.HardCase("nor is the time out of a small slow square", CheckOutOfSquare);

    public Law BesideRest =>
        Law.HardCase("a point of rest beside a node leaves the times elsewhere as they are", CheckBesideRest);

    public Law Stalls =>
        Law.HardCase("a path that stalls for more steps than are followed is lost, and not cut short", CheckStalls);

    private static MinimumTimeProblem Line(int nodes, Func<double, double> speed) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, nodes)),
            Controls = ControlSet.Of("a", -1, 1),
            Dynamics = (x, a, rate) => rate[0] = a[0] * speed(x[0]),
            Target = Origin,
        };

    private ControlSolution Solve(MinimumTimeProblem problem) => solver.Solve(problem).Converged(ControlMethod.Auto);

    /// <summary>The stretch is five whole cells.</summary>
    private void CheckThroughStretch()
    {
        double[] slowSpeeds = [1e-2, 1e-4];
        foreach (double slow in slowSpeeds)
        {
            double time = 0.95 + (0.05 / slow);
            ControlSolution solution = Solve(Line(nodes: 101, x => Math.Abs(x - 0.5) < 0.025 ? slow : 1));
            Expect.Equal(time, solution.ValueAt(1), Slack * time, "the time");
        }
    }

    /// <summary>The way out is three slow cells, and the rest is fast.</summary>
    private void CheckOutOfSquare()
    {
        var problem = new MinimumTimeProblem
        {
            Grid = Box(2, 1, 41),
            Controls = ControlSet.Along(new Axis("heading", -Math.PI, Math.PI, 4, Periodic: true)),
            Dynamics = (x, a, rate) =>
            {
                double speed = Math.Max(Math.Abs(x[0]), Math.Abs(x[1])) < 0.125 ? 0.01 : 1;
                rate[0] = speed * Math.Cos(a[0]);
                rate[1] = speed * Math.Sin(a[0]);
            },
            Target = x => x[0] == -1,
        };
        double time = 0.85 + (0.15 / 0.01);
        Expect.Equal(time, Solve(problem).ValueAt(0, 0), Slack * time, "the time");
    }

    private void CheckBesideRest()
    {
        const double nearlyAtRest = 1e-15;
        double onNode = Solve(Line(101, Speed)).ValueAt(0.5);
        double beside = Solve(Line(101, x => Speed(x) + nearlyAtRest)).ValueAt(0.5);
        Expect.Equal(onNode, beside, ControlCases.SolverError, "the time");

        // At half speed a step ends between two nodes, so the time depends on the rate.
        static double Speed(double x) => x < 0.6 ? 0.5 : Math.Min(1, 50 * Math.Abs(x - 0.8));
    }

    /// <summary>The tiny step makes the path use up its steps long before its time.</summary>
    private void CheckStalls()
    {
        ControlSolution solution = Solve(
            Line(11, x => Math.Min(1, 20 * Math.Abs(x - 0.55))) with
            {
                TimeStep = 1e-5,
                KruzhkovRate = 1,
            }
        );
        TrajectoryEnd end = solution.Follow(1).End;
        Expect.That(end == TrajectoryEnd.Lost, $"Expected the path to be lost, but it is {end}.");
    }
}
