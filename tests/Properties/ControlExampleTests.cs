using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.Optimized;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>The examples of games and horizons in control, against values that no grid has made.</summary>
public sealed class ControlExampleTests
{
    private static Engine Tuned => OptimizedEngine.Instance;

    [Fact]
    public void TheLinearQuadraticGameFollowsItsRiccatiEquation()
    {
        double k = Math.Sqrt(0.75);
        var problem = (FiniteHorizonProblem)Read("lq-game.toml", nodes: 101);
        problem = problem with { Horizon = problem.Horizon with { Steps = 50, KeptTimes = [0.5] } };
        ControlSolution solution = Tuned.Control.Solve(problem);

        // The scheme's error is about half a cell, and the controls' spacing is 0.05.
        const double Slack = 0.02;
        double p = Math.Tanh(k) / k;
        Assert.Equal(p, solution.ValueAt(1), Slack);
        Assert.Equal(Math.Tanh(k / 2) / k, problem.Grid.Interpolate(solution.Slices[0].Values.AsSpan(), 1), Slack);
        Assert.Equal(-p, solution.ControlAt(1)[0], 0.05);
        Assert.Equal(p / 4, solution.ControlAt(1)[1], 0.05);
        Assert.Equal(1 / Math.Cosh(k), solution.Follow(1).Points[^1].State[0], Slack);

        double estimate = GridStudy.Of(Tuned, problem, solution).ValueAt(1).Estimate!.Value;
        Assert.InRange(Math.Abs(solution.ValueAt(1) - p), estimate / 10, estimate);
    }

    [Fact]
    public void OnACoarseGridTheChauffeurIsNearHisClosedForm() => ExpectChauffeur(nodes: 61, share: 0.08);

    [DeepFact]
    public void TheChauffeurMeetsHisClosedForm()
    {
        ControlSolution solution = ExpectChauffeur(nodes: null, share: 0.015);

        // From (0, −1) the car drives straight, 0.7 faster than the pedestrian, to Isaacs's equivocal curve, and then
        // turns. Integrated from the end of the barrier, that curve meets the axis here.
        const double Turn = -1.681;
        double behind = ((-1 - Turn) / 0.7) + TurnAndChase(0, Turn);
        var study = GridStudy.Of(Tuned, Read("chauffeur.toml", nodes: null), solution);
        Assert.Equal(behind, solution.ValueAt(0, -1), 0.03 * behind);
        Assert.Equal(behind, solution.ValueAt(0, -1), study.ValueAt(0, -1).Estimate!.Value);
    }

    [DeepFact]
    public void ThePendulumSwingsUpAsFastAsASearchOverSwitchingTimes()
    {
        ControlProblem problem = Read("pendulum.toml", nodes: null);
        ControlSolution solution = Tuned.Control.Solve(problem);
        double best = QuickestSwing();

        // No path can beat the best one by more than the error of its Euler steps.
        Assert.InRange(solution.Follow(0, 0).Cost, 0.99 * best, 1.03 * best);
        double estimate = GridStudy.Of(Tuned, problem, solution).ValueAt(0, 0).Estimate!.Value;
        Assert.Equal(best, solution.ValueAt(0, 0), Math.Min(estimate, 0.06 * best));
    }

    private static ControlProblem Read(string example, int? nodes) =>
        (ControlProblem)ProblemFile.Read(Repository.Example(example), nodes);

    private static ControlSolution ExpectChauffeur(int? nodes, double share)
    {
        ControlSolution solution = Tuned.Control.Solve(Read("chauffeur.toml", nodes));
        foreach ((double x, double y) in new[] { (0, 1.5), (2, 2), (3, -1), (-3, 0) })
        {
            double time = TurnAndChase(Math.Abs(x), y);
            Assert.Equal(time, solution.ValueAt(x, y), share * time);
        }

        Assert.Equal(TurnAndChase(2, 2), solution.Follow(2, 2).Cost, share * TurnAndChase(2, 2));
        Assert.Equal(1, solution.ControlAt(2, 2)[0]);
        return solution;
    }

    /// <summary>
    /// Far enough from the car, it turns towards the pedestrian and then drives straight. He runs along that line,
    /// which is the tangent from his place to the turning circle about (1, 0).
    /// </summary>
    private static double TurnAndChase(double x, double y)
    {
        const double Radius = 0.3;
        const double Speed = 0.3;
        double distance = double.Hypot(x - 1, y);
        double bearing = Math.Atan2(x - 1, y);
        double turn = bearing + Math.Asin(1 / distance) + (y < 0 && bearing < 0 ? Math.Tau : 0);
        double straight = Math.Sqrt((distance * distance) - 1);
        return (turn + straight - Radius) / (1 - Speed);
    }

    /// <summary>
    /// The best torque is at its limits. It takes two switches here, whose times are tried on a lattice.
    /// </summary>
    private static double QuickestSwing()
    {
        const double Spacing = 0.02;
        const int Trials = 200;
        double best = 10;
        for (int first = 1; first <= Trials; first++)
        {
            for (int second = 1; second <= 2 * Trials; second++)
            {
                best = SwingTime(first * Spacing, (first + second) * Spacing, limit: best);
            }
        }

        return best;
    }

    /// <summary>By leapfrog steps. It is the limit if the pendulum is not up by then.</summary>
    private static double SwingTime(double firstSwitch, double secondSwitch, double limit)
    {
        const double Step = 0.01;
        double angle = 0;
        double spin = 0;
        for (int step = 0; step * Step < limit; step++)
        {
            if (double.Hypot(Math.Abs(angle) - Math.PI, spin) <= 0.3)
            {
                return step * Step;
            }

            double middle = (step + 0.5) * Step;
            double torque = middle > firstSwitch && middle < secondSwitch ? 0.5 : -0.5;
            angle += Step / 2 * spin;
            spin += Step * (torque - Math.Sin(angle));
            angle += Step / 2 * spin;
        }

        return limit;
    }
}
