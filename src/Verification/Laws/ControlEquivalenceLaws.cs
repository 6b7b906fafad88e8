using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What ties a solver of control problems to Reference, and to itself on other threads.</summary>
internal sealed class ControlEquivalenceLaws(IControlSolver solver)
{
    /// <summary>Per axis: enough for a tuned solver to split its sweeps among threads.</summary>
    private const int LargeSide = 230;

    private const int ComparedIterations = 3;

    /// <summary>Enough for Algorithm 4 to end its coarse phase, and go on to the fine grid.</summary>
    private const int ComparedAcceleratedIterations = 100;

    public IEnumerable<Law> All => [SameOperator, SameIterates, SameBits];

    public Law SameOperator =>
        Law.ForAll("the semi-Lagrangian operator equals Reference's", cases: 150, ControlSample.Any, CheckSameOperator);

    public Law SameIterates =>
        Law.ForAll(
            "control: each named method gives Reference's iterates",
            cases: 80,
            ControlSample.Any,
            NamedMethods,
            CheckSameIterates
        );

    public Law SameBits =>
        Law.ForAll(
            "control: on a large grid auto converges, with the same bits for any thread count",
            cases: 3,
            LargeSamples,
            CheckSameBits
        );

    private static IControlSolver Reference => ReferenceEngine.Instance.Control;

    private static Arbitrary<ControlMethod> NamedMethods =>
        Inputs.OneOf([.. Enum.GetValues<ControlMethod>().Where(method => method != ControlMethod.Auto)]);

    /// <summary>They are not shrunk, since a smaller grid would not be split.</summary>
    public static Arbitrary<ControlSample> LargeSamples =>
        Arb.From(
            from sample in ControlSample.Any.Generator
            from goal in Gen.Elements(ControlGoal.Boundary, ControlGoal.MinimumTime)
            select sample with
            {
                Goal = goal,
                Dimension = 2,
                PeriodicAxis = sample.PeriodicAxis % 2,
                Nodes = LargeSide,
                Controls = 4,
                Courant = 1,
                Uniform = true,
            }
        );

    /// <summary>Policies part ways at a tie, which short steps and a distinct cost for each control rule out.</summary>
    private static ControlSample WithoutTies(ControlSample sample) =>
        sample with
        {
            Goal = ControlGoal.Boundary,
            CostDependsOnControl = true,
            Courant = 0.3,
        };

    public void CheckSameOperator(ControlSample sample)
    {
        ControlProblem problem = sample.Problem();
        double[] v = sample.Values(problem.Grid, draw: 0);
        double[] expected = Reference.Apply(problem, v);
        Chaos.Excusing(problem, () => Expect.Equal(expected, solver.Apply(problem, v), ControlLaws.StepRounding, "TV"));
    }

    public void CheckSameIterates(ControlSample sample, ControlMethod method)
    {
        bool tiesMatter = method is ControlMethod.PolicyIteration or ControlMethod.Accelerated;
        ControlProblem problem = (tiesMatter ? WithoutTies(sample) : sample).Problem();
        Chaos.Excusing(problem, () => ExpectSameIterates(problem, method));
    }

    private void ExpectSameIterates(ControlProblem problem, ControlMethod method)
    {
        var options = new ControlOptions
        {
            Method = method,
            MaxIterations = method == ControlMethod.Accelerated ? ComparedAcceleratedIterations : ComparedIterations,
            LinearEvaluation = true,
            Start = 0,
        };

        List<double[]> expected = ControlLaws.Iterates(Reference, problem, options);
        List<double[]> actual = ControlLaws.Iterates(solver, problem, options);
        foreach ((double[] expectedIterate, double[] actualIterate) in Observed.Paired(expected, actual))
        {
            Expect.Equal(expectedIterate, actualIterate, ControlLaws.LinearSolveError, $"{method}'s iterate");
        }
    }

    public void CheckSameBits(ControlSample sample)
    {
        ControlProblem problem = sample.Problem();
        ControlSolution alone = solver.Solve(problem, new ControlOptions { Threads = 1 });
        Expect.That(alone.Converged, $"Expected auto to converge, but {alone.Reason}.");

        ControlSolution split = solver.Solve(problem, new ControlOptions { Threads = 3 });
        Expect.Equal(alone.Values, split.Values, 0, "the value");
    }
}
