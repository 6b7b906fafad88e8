using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>Takes each dimension of a discounted or a minimum-time problem up a <see cref="Ladder"/>.</summary>
internal sealed class ControlReach(IControlSolver solver)
{
    /// <summary>
    /// Below the 6·10⁻⁸ of single precision, and above the rounding of a step times 65,543 steps of play.
    /// </summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// The operator is tried up to this share away from its fixed point: far above rounding, and far below a regret.
    /// </summary>
    private const double Disturbance = 1e-5;

    private const int FewControls = 2;
    private const int ShortPlay = 2;
    private const string Subject = "a planted control problem is solved";

    private static readonly ControlOptions Auto = new();
    private static readonly ControlOptions Policies = new()
    {
        Method = ControlMethod.PolicyIteration,
        LinearEvaluation = true,
    };

    private static readonly ControlOptions[] AutoAlone = [Auto];
    private static readonly ControlOptions[] AutoAndPolicies = [Auto, Policies];

    private static readonly ControlOptions[] EveryMethod =
    [
        .. Enum.GetValues<ControlMethod>().Select(method => new ControlOptions { Method = method }),
        Policies,
    ];

    public IEnumerable<Law> All => [Controls, Axes, NodesOfAnAxis, StepLength, Play, Improvement];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High => [ManyControls, LongAxes, ManyNodes, LongSteps, LongPlay, LongImprovement];

    public Law Controls => Ladder.Climb(Subject, "controls", Ladder.Low, CheckControls);

    public Law ManyControls => Ladder.Climb(Subject, "controls", Ladder.HighEnds, CheckControls);

    public Law Axes => Ladder.Climb(Subject, "axes", Ladder.Axes, CheckAxes);

    public Law NodesOfAnAxis =>
        Ladder.Climb(Subject, "nodes on an axis", Ladder.LowFrom(Boxes.LeastNodes), CheckNodesOfAnAxis);

    public Law LongAxes => Ladder.Climb(Subject, "nodes on an axis", Ladder.High, CheckLongAxis);

    public Law ManyNodes => Ladder.Climb(Subject, "inner nodes in all", Ladder.HighEnds, CheckNodesInAll);

    public Law StepLength => Ladder.Climb(Subject, "cells to a step", Ladder.Low, CheckStepLength);

    public Law LongSteps =>
        Ladder.Climb(Subject, "cells to a step", [Ladder.PastThousand, Ladder.PastShort], CheckStepLength);

    public Law Play => Ladder.Climb(Subject, "steps of play", Ladder.Low, CheckPlay);

    public Law LongPlay => Ladder.Climb(Subject, "steps of play", Ladder.High, CheckPlay);

    public Law Improvement => Ladder.Climb(Subject, "rounds of policy improvement", Ladder.Low, CheckImprovement);

    public Law LongImprovement =>
        Ladder.Climb(Subject, "rounds of policy improvement", [Ladder.PastThousand], CheckImprovement);

    public static void ExpectPlantedControls(IControlPlant plant, IReadOnlyList<GridField> controls)
    {
        for (int node = 0; node < plant.Values.Length; node++)
        {
            if (plant.BestControl(node) is not { } best)
            {
                continue;
            }

            if (controls[0].Values[node] != best)
            {
                Expect.Equal(best, controls[0].Values[node], 0, $"the control at {node}");
            }

            if (plant.Problem.Opponent.Count > 1 && controls[1].Values[node] != plant.BestReply(node, best))
            {
                Expect.Equal(plant.BestReply(node, best), controls[1].Values[node], 0, $"the reply at {node}");
            }
        }
    }

    /// <summary>
    /// A foot is rounded on the scale of the whole axis, and that moves the weights within one cell. The Kruzhkov
    /// variable 1 − exp(−μT) is rounded on the scale of 1, however small it is.
    /// </summary>
    public static double StepRounding(IControlPlant plant) =>
        Expect.Rounding(Math.Max(1, plant.FixedPoint.Norm()) * plant.Problem.Grid.Axes.Sum(axis => axis.Nodes));

    private static ControlOptions[] MethodsAt(Rung rung) => rung.IsLanding ? EveryMethod : AutoAndPolicies;

    /// <summary>TV, by trying every control.</summary>
    private static double[] Operator(IControlPlant plant, double[] v)
    {
        double[] tv = [.. plant.FixedPoint];
        IEnumerable<int> controls = Enumerable.Range(0, plant.Problem.Controls.Count);
        for (int node = 0; node < tv.Length; node++)
        {
            if (plant.BestControl(node) is not null)
            {
                tv[node] = controls.Min(control => plant.CostOfStep(node, control, v));
            }
        }

        return tv;
    }

    private void CheckControls(Rung rung)
    {
        int[] line = [BestPlace.Turns + 2];
        var discounted = new ControlPlant(line, ControlForm.Boundary, rung.Size, reach: 1, ShortPlay, rung.Noise);
        Check(rung, "discounted", discounted, MethodsAt(rung));
        Check(rung, "minimum time", new MinimumTimePlant(line, rung.Size, rung.Noise), MethodsAt(rung));
    }

    private void CheckAxes(Rung rung) => CheckEveryForm(rung, Boxes.WithAxes(rung.Size, Boxes.LeastNodes), EveryMethod);

    private void CheckNodesOfAnAxis(Rung rung)
    {
        foreach (int[] shape in Boxes.WithAxisOf(rung.Size, rung))
        {
            CheckEveryForm(rung, shape, rung.IsLandingFor(shape) ? EveryMethod : AutoAlone);
        }
    }

    private void CheckLongAxis(Rung rung) =>
        CheckEveryForm(rung, [rung.Size], rung.Size == Ladder.Top ? AutoAlone : AutoAndPolicies);

    private void CheckNodesInAll(Rung rung)
    {
        bool isTop = rung.Size == Ladder.Top;
        CheckEveryForm(rung, Boxes.WithInnerNodes(rung.Size, axes: 2), isTop ? AutoAlone : EveryMethod);
        CheckEveryForm(rung, Boxes.WithInnerNodes(rung.Size, axes: 3), AutoAlone);
    }

    private void CheckStepLength(Rung rung)
    {
        int[] line = [(2 * rung.Size) + BestPlace.Turns];
        foreach (ControlForm form in Enum.GetValues<ControlForm>())
        {
            var plant = new ControlPlant(line, form, FewControls, reach: rung.Size, ShortPlay, rung.Noise);
            Check(rung, $"{form}", plant, rung.IsLanding ? EveryMethod : AutoAlone);
        }
    }

    private void CheckPlay(Rung rung)
    {
        int[] circle = [BestPlace.Turns];
        var plant = new ControlPlant(circle, ControlForm.Torus, FewControls, reach: 1, play: rung.Size, rung.Noise);
        Check(rung, "a circle", plant, MethodsAt(rung));
    }

    private void CheckImprovement(Rung rung) =>
        Check(rung, "a corridor", new ControlCorridor(rung.Size, rung.Noise), MethodsAt(rung));

    private void CheckEveryForm(Rung rung, int[] shape, ControlOptions[] methods)
    {
        foreach (ControlForm form in Enum.GetValues<ControlForm>())
        {
            Check(
                rung,
                $"{form}",
                new ControlPlant(shape, form, FewControls, reach: 1, ShortPlay, rung.Noise),
                methods
            );
        }

        Check(rung, "minimum time", new MinimumTimePlant(shape, FewControls, rung.Noise), methods);
    }

    public void Check(Rung rung, string form, IControlPlant plant, ControlOptions[] methods)
    {
        string what = $"{Boxes.Describe(plant.Problem.Grid)}, {form}";
        rung.Try($"{what}, the operator", () => CheckOperator(plant, rung.Noise));
        foreach (ControlOptions options in methods)
        {
            string evaluation = options.LinearEvaluation ? " with a linear solver" : "";
            rung.Try($"{what}, {options.Method}{evaluation}", () => CheckSolve(plant, options));
        }
    }

    private void CheckOperator(IControlPlant plant, Noise noise)
    {
        double[] factors = noise.For("disturbance").Vector(plant.FixedPoint.Length, 1 - Disturbance, 1);
        double[] v = [.. plant.FixedPoint.Zip(factors, (value, factor) => value * factor)];
        Expect.Equal(Operator(plant, v), solver.Apply(plant.Problem, v), StepRounding(plant), "TV");
    }

    private void CheckSolve(IControlPlant plant, ControlOptions options)
    {
        ControlSolution solution = solver.Solve(plant.Problem, options with { Tolerance = Tolerance });
        solution.Converged(options.Method);

        // The planted values have the rounding of the feet too, which is below the tolerance.
        Expect.Equal(plant.Values, solution.Values, 2 * Tolerance * plant.Values.Norm(), "the value");

        ExpectPlantedControls(plant, solution.Controls);
    }
}
