using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Reach;

/// <summary>Takes each dimension of the equations of <see cref="DiffusionLaws"/> up a <see cref="Ladder"/>.</summary>
internal sealed class DiffusionReach(IIsaacsSolver solver)
{
    /// <summary>Far below the 6·10⁻⁸ of single precision.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>
    /// A solver stops on an estimate of its error, which may take the length of play from a coarser grid.
    /// </summary>
    private const double ErrorOverEstimate = 10;

    private const int FewControls = 2;
    private const string Subject = "a planted general Isaacs equation is solved";

    public IEnumerable<Law> All => [NodesOfAnAxis, Axes, Regimes, Steps, ControlsAtAnEnd];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High => [LongAxes, ManyNodes, ManyRegimes, ManySteps, ManyControlsAtAnEnd];

    public Law NodesOfAnAxis =>
        Ladder.Climb(Subject, "nodes on an axis", Ladder.LowFrom(Boxes.LeastNodes), CheckNodesOfAnAxis);

    public Law LongAxes => Ladder.Climb(Subject, "nodes on an axis", Ladder.HighEnds, CheckLongAxis);

    public Law ManyNodes => Ladder.Climb(Subject, "nodes in all", Ladder.HighEnds, CheckNodesInAll);

    public Law Axes => Ladder.Climb(Subject, "axes", Ladder.Axes, CheckAxes);

    public Law Regimes => Ladder.Climb(Subject, "regimes", Ladder.Low.Where(size => size <= 71), CheckRegimes);

    public Law ManyRegimes => Ladder.Climb(Subject, "regimes", [Ladder.Low[^1]], CheckRegimes);

    public Law Steps => Ladder.Climb(Subject, "time steps", Ladder.Low, CheckSteps);

    public Law ManySteps => Ladder.Climb(Subject, "time steps", Ladder.HighEnds, CheckSteps);

    public Law ControlsAtAnEnd => Ladder.Climb(Subject, "controls at constrained ends", Ladder.Low, CheckControls);

    public Law ManyControlsAtAnEnd =>
        Ladder.Climb(Subject, "controls at constrained ends", Ladder.HighEnds, CheckControls);

    /// <summary>The axes take the kinds of ends in turn, from the given one on.</summary>
    private static Grid Box(int[] shape, int firstKind) =>
        new(
            Boxes
                .Walled(shape)
                .Axes.Select((axis, k) => axis.As(AxisKinds.All[(firstKind + (2 * k)) % AxisKinds.All.Length]))
        );

    /// <summary>Without a choice of controls, the coefficients can be tabulated. That is another kernel.</summary>
    private void CheckNodesOfAnAxis(Rung rung)
    {
        foreach ((int turn, int[] shape) in Boxes.WithAxisOf(rung.Size, rung).Index())
        {
            Check(rung, Box(shape, rung.Size + turn), controls: 1, steps: 0);
            Check(rung, Box(shape, rung.Size + turn + 1), FewControls, steps: 0);
        }
    }

    private void CheckLongAxis(Rung rung)
    {
        Check(rung, Box([rung.Size], (int)AxisKind.Periodic), controls: 1, steps: 0);
        Check(rung, Box([rung.Size], (int)AxisKind.ConstrainedThenReflecting), controls: 1, steps: 2);
    }

    /// <summary>
    /// The first box reflects and is periodic, and the second is periodic across the chunks of a sweep.
    /// </summary>
    private void CheckNodesInAll(Rung rung)
    {
        int[] shape = Boxes.WithInnerNodes(rung.Size, axes: 2);
        Check(rung, Box(shape, (int)AxisKind.Reflecting), controls: 1, steps: 0);
        Check(rung, Box(shape, (int)AxisKind.Periodic), controls: 1, steps: 2);
    }

    private void CheckAxes(Rung rung) =>
        Check(rung, Box(Boxes.WithAxes(rung.Size, Boxes.LeastNodes), rung.Size), FewControls, steps: rung.Size % 2);

    private void CheckRegimes(Rung rung)
    {
        Axis regimes = Axis.OfValues("z", Enumerable.Range(0, rung.Size).Select(k => -Math.Sqrt(k)));
        Axis line = Box([Boxes.FewNodes], rung.Size).Axes[0];
        Check(rung, new Grid(int.IsEvenInteger(rung.Size) ? [regimes, line] : [line, regimes]), controls: 1, steps: 0);
        if (rung.Size <= FewControls + 1)
        {
            Check(rung, new Grid(regimes, line, regimes with { Name = "w" }), FewControls, steps: 2);
            Check(rung, new Grid(line, regimes, line with { Name = "y" }), FewControls, steps: 2);
        }
    }

    private void CheckSteps(Rung rung) => Check(rung, Box([Boxes.LeastNodes], rung.Size), controls: 1, rung.Size);

    private void CheckControls(Rung rung) =>
        Check(rung, Box([Boxes.LeastNodes], (int)AxisKind.Constrained), rung.Size, steps: 0);

    private void Check(Rung rung, Grid grid, int controls, int steps)
    {
        var plant = new DiffusionPlant(grid, controls, steps, rung.Noise);
        IsaacsMethod[] methods =
            rung.IsLanding && grid.Count <= Ladder.Low[^1]
                ? [IsaacsMethod.Auto, IsaacsMethod.Multilevel]
                : [IsaacsMethod.Auto];
        foreach (IsaacsMethod method in methods)
        {
            rung.Try($"{Boxes.Describe(grid)}, {method}", () => CheckSolve(plant, method));
        }
    }

    private void CheckSolve(DiffusionPlant plant, IsaacsMethod method)
    {
        var options = new IsaacsOptions { Method = method, Tolerance = Tolerance };
        IsaacsSolution solution = solver.Solve(plant.Problem, options).Converged(method);
        double[] planted = plant.Values;
        Expect.Equal(planted, solution.Values, ErrorOverEstimate * Tolerance * planted.Norm(), "the value");
    }
}
