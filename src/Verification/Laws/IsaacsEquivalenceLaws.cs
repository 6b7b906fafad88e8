using StochasticGames.Isaacs;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.IsaacsLaws;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// Holds a tuned solver of Isaacs equations against Reference, and against itself on other thread counts.
/// </summary>
internal sealed class IsaacsEquivalenceLaws(IIsaacsSolver solver)
{
    /// <summary>Makes the linear solves so accurate that the iterates of both engines agree.</summary>
    private const double IterateTolerance = 1e-11;

    private static IIsaacsSolver Plain => ReferenceEngine.Instance.Isaacs;

    public IEnumerable<Law> All => [SameResiduals, SameIterates, LargerGrids];

    public Law SameResiduals =>
        Law.ForAll(
            "Isaacs: the residuals equal Reference's",
            cases: 100,
            IsaacsSample.Any,
            Inputs.OneOf(Scheme.Upwind, Scheme.Upwind, Scheme.Central),
            (sample, scheme) => CheckSameResiduals(sample with { Scheme = scheme })
        );

    public Law SameIterates =>
        Law.ForAll(
            "Isaacs: each named method gives Reference's iterates",
            cases: 60,
            IsaacsSample.Any,
            Inputs.OneOf([.. Enum.GetValues<IsaacsMethod>().Except([IsaacsMethod.Auto])]),
            CheckSameIterates
        );

    public Law LargerGrids =>
        Of(
            "Isaacs: on larger grids auto solves Reference's equation, with the same bits for any thread count",
            cases: 6,
            sample =>
                ExpectSolvedAlikeOnAnyThreads(
                    (sample with { Nodes = sample.Nodes + MoreNodes(sample.Dimension) }).Problem()
                )
        );

    /// <summary>Gives a grid a thousand nodes or more.</summary>
    public static int MoreNodes(int dimension) =>
        dimension switch
        {
            1 => 1000,
            2 => 40,
            _ => 10,
        };

    private static List<double[]> Iterates(IIsaacsSolver solver, IsaacsProblem problem, IsaacsOptions options) =>
        Observed.Iterates(observer => solver.Solve(problem, options with { Observer = observer }));

    private void CheckSameResiduals(IsaacsSample sample)
    {
        IsaacsProblem problem = sample.Problem();
        double[] v = sample.Values(problem.Grid, draw: 0);
        Expect.Equal(Plain.Residuals(problem, v), solver.Residuals(problem, v), ResidualRounding, "the residual");
    }

    private void CheckSameIterates(IsaacsSample sample, IsaacsMethod method)
    {
        // Policy methods may part ways at a tie. Without a drift of its own, a ball has ties wherever MIN cancels it.
        IsaacsProblem problem = (sample with { Drift = Math.Max(1, sample.Drift) }).Problem();
        ExpectSameIterates(problem, method);
    }

    public void ExpectSameIterates(IsaacsProblem problem, IsaacsMethod method)
    {
        var options = new IsaacsOptions
        {
            Method = method,
            MaxIterations = 4,
            Tolerance = IterateTolerance,
        };
        List<double[]> reference = Iterates(Plain, problem, options);
        List<double[]> shown = Iterates(solver, problem, options);

        // One engine may leave a coarse grid a step sooner than the other, so each grid's iterates are paired apart.
        foreach (int nodes in reference.Select(iterate => iterate.Length).Distinct())
        {
            List<double[]> expected = reference.FindAll(iterate => iterate.Length == nodes);
            List<double[]> actual = shown.FindAll(iterate => iterate.Length == nodes);
            Expect.Equal(expected.Count, actual.Count, 1, $"the number of iterates on {nodes} nodes");
            for (int n = 0; n < Math.Min(expected.Count, actual.Count); n++)
            {
                Expect.Equal(expected[n], actual[n], Solved, $"{method}'s iterate {n} on {nodes} nodes");
            }
        }

        shown.AtLeast(2);
    }

    public void ExpectSolvedAlikeOnAnyThreads(IsaacsProblem problem)
    {
        IsaacsSolution alone = solver.Solve(problem, new IsaacsOptions { Threads = 1 }).Converged(IsaacsMethod.Auto);
        double residual = Plain.Residuals(problem, alone.Values.AsSpan()).Norm();
        Expect.AtMost(residual, alone.Residual, ResidualRounding, "the reported residual to be true");
        IsaacsSolution threaded = solver.Solve(problem, new IsaacsOptions { Threads = 3 });
        Expect.Equal(alone.Values, threaded.Values, 0, "the value");
    }
}
