using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>Takes each dimension of an Isaacs equation up a <see cref="Ladder"/>.</summary>
internal sealed class IsaacsReach(IIsaacsSolver solver)
{
    /// <summary>Far below the 6·10⁻⁸ of single precision.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>In a corridor, the rounding of a residual counts once for each of up to 65,543 cells.</summary>
    private const double CorridorTolerance = 1e-9;

    /// <summary>
    /// A solver stops on an estimate of its error, which may take the length of play from a coarser grid.
    /// </summary>
    private const double ErrorOverEstimate = 10;

    /// <summary>No term of a planted equation is larger: λv, or the differences of eight axes together.</summary>
    private const double LargestTerm = 30;

    /// <summary>What is added to the solution, so that its residuals are not all 0.</summary>
    private const double Shift = 0.03;

    /// <summary>The controls of a player whose list is not under test.</summary>
    private const int FewControls = 2;

    private const int LongList = 128;

    private const string Subject = "a planted Isaacs equation is solved";

    private static readonly IsaacsMethod[] EveryMethod = Enum.GetValues<IsaacsMethod>();
    private static readonly IsaacsMethod[] AutoAlone = [IsaacsMethod.Auto];
    private static readonly IsaacsMethod[] AutoAndPolicies = [IsaacsMethod.Auto, IsaacsMethod.PolicyIteration];

    private static readonly IsaacsMethod[] AllButSweeps =
    [
        .. AutoAndPolicies,
        IsaacsMethod.AmgPi,
        IsaacsMethod.Multilevel,
    ];

    private static readonly IsaacsForm[] EveryForm = Enum.GetValues<IsaacsForm>();

    /// <summary>The search for the best drifts costs Reference too much to be repeated in every sweep.</summary>
    private static readonly IsaacsForm[] FormsWithoutDrifts = [IsaacsForm.ListedControls, IsaacsForm.Stopping];

    public IEnumerable<Law> All => [ControlsOfMax, ControlsOfMin, Axes, NodesOfAnAxis, Play, Improvement];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High =>
        [ManyControlsOfMax, ManyControlsOfMin, LongAxes, ManyNodes, LongPlay, LongImprovement];

    public Law ControlsOfMax => Ladder.Climb(Subject, "controls of MAX", Ladder.Low, CheckControlsOfMax);

    public Law ManyControlsOfMax => Ladder.Climb(Subject, "controls of MAX", Ladder.HighEnds, CheckControlsOfMax);

    public Law ControlsOfMin => Ladder.Climb(Subject, "controls of MIN", Ladder.Low, CheckControlsOfMin);

    public Law ManyControlsOfMin => Ladder.Climb(Subject, "controls of MIN", Ladder.HighEnds, CheckControlsOfMin);

    public Law Axes => Ladder.Climb(Subject, "axes", Ladder.Axes, CheckAxes);

    public Law NodesOfAnAxis => Ladder.Climb(Subject, "inner nodes on an axis", Ladder.Low, CheckNodesOfAnAxis);

    public Law LongAxes => Ladder.Climb(Subject, "inner nodes on an axis", Ladder.High, CheckLongAxis);

    public Law ManyNodes => Ladder.Climb(Subject, "inner nodes in all", Ladder.HighEnds, CheckNodesInAll);

    public Law Play => Ladder.Climb(Subject, "steps of play", Ladder.Low, CheckPlay);

    public Law LongPlay => Ladder.Climb(Subject, "steps of play", Ladder.HighEnds, CheckPlay);

    public Law Improvement => Ladder.Climb(Subject, "rounds of policy improvement", Ladder.Low, CheckImprovement);

    public Law LongImprovement =>
        Ladder.Climb(Subject, "rounds of policy improvement", [Ladder.PastThousand], CheckImprovement);

    /// <summary>Beside a long list, a second control of the other player would double a large cost.</summary>
    private static int ControlsOfOther(Rung rung) => rung.Size >= LongList ? 1 : FewControls;

    private static void ExpectValues(double[] planted, IsaacsSolution solution, double tolerance) =>
        Expect.Equal(planted, solution.Values, ErrorOverEstimate * tolerance * planted.Norm(), "the value");

    private static void ExpectControls(IsaacsPlant plant, IsaacsSolution solution)
    {
        Grid grid = plant.Problem.Grid;
        int[] inner = [.. Enumerable.Range(0, grid.Count).Where(node => !grid.IsBoundary(node))];
        if (plant.Problem.MaxStop is not null)
        {
            IEnumerable<double> stops = inner.Select(node => (double)solution.Stops[node]);
            Expect.Equal(inner.Select(node => (double)plant.Stop(node)), stops, 0, "who stops, among the inner nodes,");
        }

        if (!plant.Problem.MaxControls.Names.IsEmpty)
        {
            IEnumerable<double> a = inner.Select(node => (double)plant.BestOfMax(node));
            IEnumerable<double> b = inner.Select(node => (double)plant.BestOfMin(node, plant.BestOfMax(node)));
            Expect.Equal(a, solution.Controls[0].Values.At(inner), 0, "MAX's control, among the inner nodes,");
            Expect.Equal(b, solution.Controls[1].Values.At(inner), 0, "MIN's control, among the inner nodes,");
        }
    }

    private void CheckControlsOfMax(Rung rung) => CheckControls(rung, maxControls: rung.Size, ControlsOfOther(rung));

    private void CheckControlsOfMin(Rung rung) => CheckControls(rung, ControlsOfOther(rung), minControls: rung.Size);

    private void CheckControls(Rung rung, int maxControls, int minControls)
    {
        Grid line = Boxes.Walled(BestPlace.Turns + 2);
        var plant = new IsaacsPlant(line, IsaacsForm.ListedControls, maxControls, minControls, rung.Noise);
        Check(rung, "a line", plant, rung.IsLanding ? EveryMethod : AutoAndPolicies);
    }

    private void CheckAxes(Rung rung) =>
        CheckEveryForm(rung, Boxes.WithAxes(rung.Size, Boxes.FewNodes), FormsWithoutDrifts);

    private void CheckNodesOfAnAxis(Rung rung)
    {
        foreach (int[] shape in Boxes.WithAxisOf(rung.Size + 2, rung))
        {
            CheckEveryForm(rung, shape, rung.IsLandingFor(shape) ? FormsWithoutDrifts : []);
        }
    }

    private void CheckLongAxis(Rung rung) => CheckEveryForm(rung, [rung.Size + 2], withEveryMethod: []);

    private void CheckNodesInAll(Rung rung)
    {
        IsaacsForm[] withEveryMethod = rung.Size == Ladder.PastThousand ? EveryForm : [IsaacsForm.Stopping];
        CheckEveryForm(rung, Boxes.WithInnerNodes(rung.Size, axes: 2), withEveryMethod);
        if (rung.Size != Ladder.Top)
        {
            CheckEveryForm(rung, Boxes.WithInnerNodes(rung.Size, axes: 3), withEveryMethod: []);
        }
    }

    private void CheckPlay(Rung rung) =>
        Check(
            rung,
            "a corridor",
            IsaacsCorridor.WithoutChoice(rung.Size, rung.Noise),
            rung.IsLanding ? EveryMethod : AllButSweeps
        );

    private void CheckImprovement(Rung rung)
    {
        IsaacsMethod[] methods = rung.IsLanding ? AllButSweeps : AutoAlone;
        if (rung.Size == Ladder.PastThousand)
        {
            methods = AutoAndPolicies;
        }

        Check(rung, "MAX's corridor", IsaacsCorridor.OfMax(rung.Size, rung.Noise), methods);
        Check(rung, "MIN's corridor", IsaacsCorridor.OfMin(rung.Size, rung.Noise), methods);
    }

    private void CheckEveryForm(Rung rung, int[] shape, IsaacsForm[] withEveryMethod)
    {
        Grid grid = Boxes.Walled(shape);
        foreach (IsaacsForm form in EveryForm)
        {
            var plant = new IsaacsPlant(grid, form, FewControls, FewControls, rung.Noise);
            Check(
                rung,
                $"{Boxes.Describe(grid)}, {form}",
                plant,
                withEveryMethod.Contains(form) ? EveryMethod : AutoAlone
            );
        }
    }

    private void Check(Rung rung, string what, IsaacsPlant plant, IsaacsMethod[] methods)
    {
        rung.Try($"{what}, residuals", () => CheckResiduals(plant));
        foreach (IsaacsMethod method in methods)
        {
            rung.Try($"{what}, {method}", () => CheckSolve(plant, method));
        }
    }

    private void Check(Rung rung, string what, IsaacsCorridor corridor, IsaacsMethod[] methods)
    {
        foreach (IsaacsMethod method in methods)
        {
            rung.Try($"{what}, {method}", () => CheckSolve(corridor, method));
        }
    }

    private void CheckResiduals(IsaacsPlant plant)
    {
        double[] residuals = solver.Residuals(plant.Problem, plant.Values.Plus(Shift));
        Expect.Equal(plant.ResidualsAbove(Shift), residuals, Expect.Rounding(LargestTerm), "the residual");
    }

    private void CheckSolve(IsaacsPlant plant, IsaacsMethod method)
    {
        var options = new IsaacsOptions { Method = method, Tolerance = Tolerance };
        IsaacsSolution solution = solver.Solve(plant.Problem, options).Converged(method);
        ExpectValues(plant.Values, solution, Tolerance);
        ExpectControls(plant, solution);
    }

    private void CheckSolve(IsaacsCorridor corridor, IsaacsMethod method)
    {
        var options = new IsaacsOptions { Method = method, Tolerance = CorridorTolerance };
        ExpectValues(corridor.Values, solver.Solve(corridor.Problem, options).Converged(method), CorridorTolerance);
    }
}
