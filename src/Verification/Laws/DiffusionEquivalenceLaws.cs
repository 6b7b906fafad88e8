using StochasticGames.Isaacs;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.IsaacsLaws;

namespace StochasticGames.Verification.Laws;

/// <summary><see cref="IsaacsEquivalenceLaws"/> for the equations of <see cref="DiffusionLaws"/>.</summary>
internal sealed class DiffusionEquivalenceLaws(IIsaacsSolver solver)
{
    private readonly IsaacsEquivalenceLaws plain = new(solver);

    public IEnumerable<Law> All => [SameResiduals, SameIterates, LargerGrids];

    public Law SameResiduals =>
        Law.ForAll(
            "general Isaacs: the residuals equal Reference's",
            cases: 100,
            DiffusionSample.Any,
            Inputs.OneOf(Scheme.Upwind, Scheme.Upwind, Scheme.Central),
            CheckSameResiduals
        );

    public Law SameIterates =>
        Law.ForAll(
            "general Isaacs: each named method gives Reference's iterates",
            cases: 40,
            DiffusionSample.Any,
            Inputs.OneOf([.. Enum.GetValues<IsaacsMethod>().Except([IsaacsMethod.Auto])]),
            CheckSameIterates
        );

    public Law LargerGrids =>
        DiffusionLaws.Of(
            "general Isaacs: on larger grids auto solves Reference's equation, with the same bits for any thread count",
            cases: 7,
            CheckLargerGrid
        );

    private void CheckSameResiduals(DiffusionSample sample, Scheme scheme)
    {
        IsaacsProblem problem = sample.Stationary().Problem() with { Scheme = scheme };
        double[] v = sample.Plain.Values(problem.Grid, draw: 0);
        double[] expected = ReferenceEngine.Instance.Isaacs.Residuals(problem, v);
        Expect.Equal(expected, solver.Residuals(problem, v), ResidualRounding, "the residual");
    }

    /// <summary>The iterates of a horizon are whole solves, which other laws compare.</summary>
    private void CheckSameIterates(DiffusionSample given, IsaacsMethod method)
    {
        // Both slopes at a reflecting end lead to one node, so a ball of drifts has ties there.
        DiffusionSample sample = given.Stationary().WithAtMost(FewNodes);
        IsaacsSample withoutTies = sample.Plain with { Drift = Math.Max(1, sample.Plain.Drift), Radius = 0 };
        plain.ExpectSameIterates((sample with { Plain = withoutTies }).Problem(), method);
    }

    private void CheckLargerGrid(DiffusionSample given)
    {
        int nodes = given.Plain.Nodes + (IsaacsEquivalenceLaws.MoreNodes(given.Plain.Dimension) / 2);
        plain.ExpectSolvedAlikeOnAnyThreads(
            (given.Stationary() with { Plain = given.Plain with { Nodes = nodes } }).Problem()
        );
    }
}
