using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// Takes each dimension of a control problem with a finite horizon up a <see cref="Ladder"/>. Its solution is that of a
/// <see cref="ControlPlant"/> plus a random level for each step, for which the costs make up.
/// </summary>
internal sealed class DatedControlReach(IControlSolver solver)
{
    private const int Few = 2;
    private const string Subject = "a planted control problem with a horizon is solved";

    /// <summary>
    /// With steps of one cell, three of these nodes are too far inside for any foot to leave the box.
    /// </summary>
    private static readonly int[] Line = [BestPlace.Turns + 1];

    public IEnumerable<Law> All => [Steps, Controls, Replies, Axes];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High => [ManySteps, ManyControls, LongAxis];

    public Law Steps =>
        Ladder.Climb(Subject, "time steps", Ladder.Low, rung => CheckEveryForm(rung, Line, Few, Few, rung.Size));

    public Law ManySteps =>
        Ladder.Climb(Subject, "time steps", Ladder.HighEnds, rung =>
            Check(rung, Plant(rung, Line, ControlForm.Boundary, Few, replies: 1), rung.Size)
        );

    public Law Controls =>
        Ladder.Climb(Subject, "controls", Ladder.Low, rung => CheckEveryForm(rung, Line, rung.Size, replies: 1, Few));

    public Law ManyControls =>
        Ladder.Climb(Subject, "controls", Ladder.HighEnds, rung =>
            Check(rung, Plant(rung, Line, ControlForm.Torus, rung.Size, replies: 1), steps: 1)
        );

    public Law Replies =>
        Ladder.Climb(Subject, "replies", Ladder.Low, rung => CheckEveryForm(rung, Line, Few, rung.Size, Few));

    public Law Axes => Ladder.Climb(Subject, "axes", Ladder.Axes, CheckAxes);

    public Law LongAxis =>
        Ladder.Climb(Subject, "nodes on an axis", Ladder.HighEnds, rung =>
            Check(rung, Plant(rung, [rung.Size], ControlForm.Confined, Few, replies: 1), Few)
        );

    private static ControlPlant Plant(Rung rung, int[] shape, ControlForm form, int controls, int replies) =>
        new(shape, form, controls, reach: 1, play: Ladder.PastThousand, rung.Noise, replies);

    private static FiniteHorizonProblem Dated(ControlPlant plant, int steps, Func<int, double> level)
    {
        var steady = (InfiniteHorizonProblem)plant.Problem;
        double timeStep = steady.TimeStep!.Value;
        double beta = Math.Exp(-steady.DiscountRate * timeStep);
        var common = new FiniteHorizonProblem
        {
            Grid = steady.Grid,
            Horizon = new TimeHorizon(steps * timeStep, steps, x =>
                plant.Values[Boxes.NearestNode(steady.Grid, x)] + level(steps)
            ),
            Controls = steady.Controls,
            Opponent = steady.Opponent,
            Dynamics = steady.Dynamics,
            DynamicsAxes = steady.DynamicsAxes,
            DiscountRate = steady.DiscountRate,
        };
        return At(0) with { AtTime = At };

        FiniteHorizonProblem At(double t)
        {
            int step = (int)Math.Round(t / timeStep);
            double extraCost = (level(step) - (beta * level(step + 1))) / timeStep;
            return common with
            {
                Cost = (x, a) => steady.Cost(x, a) + extraCost,
                Boundary = steady.Boundary is { } boundary ? x => boundary(x) + level(step) : null,
            };
        }
    }

    /// <summary>
    /// Up to three axes, the grid has nodes whose feet cannot leave the box, which a solver may treat apart.
    /// </summary>
    private void CheckAxes(Rung rung)
    {
        int[] shape = Boxes.WithAxes(rung.Size, rung.Size <= 3 ? BestPlace.Turns : Boxes.LeastNodes);
        CheckEveryForm(rung, shape, Few, replies: 1, steps: 1);
        CheckEveryForm(rung, shape, controls: 1, Few, steps: 1);
    }

    private void CheckEveryForm(Rung rung, int[] shape, int controls, int replies, int steps)
    {
        foreach (ControlForm form in Enum.GetValues<ControlForm>())
        {
            Check(rung, Plant(rung, shape, form, controls, replies), steps);
        }
    }

    private void Check(Rung rung, ControlPlant plant, int steps) => rung.Try(Boxes.Describe(plant.Problem.Grid), () =>
        {
            Noise levels = rung.Noise.For("levels");
            double Level(int step) => levels.For(step).Between(0, 1);
            ControlSolution solution = solver.Solve(Dated(plant, steps, Level)).Converged(ControlMethod.Auto);
            Expect.Equal(steps, solution.Iterations, 0, "the number of iterations");
            Expect.Equal(
                plant.Values.Plus(Level(0)),
                solution.Values,
                steps * ControlReach.StepRounding(plant),
                "the value"
            );
            ControlReach.ExpectPlantedControls(plant, solution.Controls);
        });
}
