using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.IsaacsLaws;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// What holds for Isaacs equations with other ends, cross derivatives, regimes and a horizon. The statements call these
/// <i>general</i>.
/// </summary>
internal sealed class DiffusionLaws(IIsaacsSolver solver)
{
    /// <summary>On an axis with no more nodes, sweeps over all regimes and steps are quick.</summary>
    private const int FewestNodes = 4;

    /// <summary>Far below the default tolerance, so that Reference's answer can stand for the truth.</summary>
    private const double TrueTolerance = 1e-11;

    /// <summary>Loose enough that a solver's own error shows above that of the truth.</summary>
    private const double LooseTolerance = 1e-5;

    /// <summary>The error is estimated under the controls found, which need not be the worst.</summary>
    private const double ErrorOverEstimate = 10;

    /// <summary>With a discount rate of ¼ or more, each of these steps leaves at most 1/26 of the distance.</summary>
    private static readonly TimeHorizon LongHorizon = new(Length: 800, Steps: 8, Terminal: x => x[0]);

    private static IIsaacsSolver Plain => ReferenceEngine.Instance.Isaacs;

    public IEnumerable<Law> All =>
        [Monotone, Comparison, FiniteGame, Solves, Stationary, LoneOpponent, KeptSlice, DriftsAtEnds];

    public Law Monotone => Of("general Isaacs: the scheme is monotone", cases: 60, CheckMonotone);

    public Law Comparison =>
        Of(
            "general Isaacs: higher rewards, boundary and terminal values give a higher solution",
            cases: 20,
            CheckComparison
        );

    public Law FiniteGame =>
        Of("general Isaacs: the scheme has the value of its finite game", cases: 40, CheckFiniteGame);

    public Law Solves =>
        Law.ForAll(
            "general Isaacs: every method converges, to within its tolerance of the true solution",
            cases: 36,
            DiffusionSample.Any,
            Inputs.OneOf([IsaacsMethod.Auto, IsaacsMethod.Auto, .. Enum.GetValues<IsaacsMethod>()]),
            CheckSolves
        );

    public Law Stationary =>
        Of("general Isaacs: a long horizon tends to the stationary solution", cases: 14, CheckStationary);

    public Law LoneOpponent =>
        Of("general Isaacs: an opponent with one control changes nothing", cases: 14, CheckLoneOpponent);

    public Law KeptSlice =>
        Of("general Isaacs: a kept slice is the solution of the horizon that is left", cases: 10, CheckKeptSlice);

    public Law DriftsAtEnds =>
        Of(
            "general Isaacs: at constrained ends the closed-form drifts match listed ones",
            cases: 12,
            CheckDriftsAtEnds
        );

    public static Law Of(string statement, int cases, Action<DiffusionSample> holds) =>
        Law.ForAll(statement, cases, DiffusionSample.Any, holds);

    /// <summary>The problem with a change made to its functions at every time.</summary>
    private static IsaacsProblem Always(IsaacsProblem problem, Func<IsaacsProblem, IsaacsProblem> change) =>
        change(problem) with
        {
            AtTime = problem.AtTime is null ? null : t => change(problem.AtTime(t)),
        };

    /// <summary>
    /// <see cref="Solved"/> is for values below 10, and the tolerance is relative. Where MAX makes MIN pay for staying
    /// inside, values reach hundreds.
    /// </summary>
    private static double SlackFor(IReadOnlyList<double> values) => Solved * Math.Max(1, values.Norm() / 10);

    private static void ExpectAlike(IReadOnlyList<double> expected, IReadOnlyList<double> actual, string what) =>
        Expect.Equal(expected, actual, SlackFor(expected), what);

    private IsaacsSolution Converge(IsaacsProblem problem) => solver.Solve(problem).Converged(IsaacsMethod.Auto);

    private void CheckMonotone(DiffusionSample sample)
    {
        IsaacsProblem problem = sample.Stationary().Problem();
        double[] v = sample.Plain.Values(problem.Grid, draw: 0);
        double[] w = [.. v.Zip(sample.Plain.Values(problem.Grid, draw: 1), Math.Max)];
        int[] touching = [.. InnerNodes(problem.Grid).Where(node => v[node] == w[node])];
        double[] low = solver.Residuals(problem, v).At(touching);
        double[] high = solver.Residuals(problem, w).At(touching);
        Expect.AtMost(low, high, ResidualRounding, "a residual that does not fall");
    }

    private void CheckComparison(DiffusionSample sample)
    {
        IsaacsProblem problem = sample.WithAtMost(FewNodes).Problem();
        IsaacsProblem richer = Always(problem, Richer);
        if (problem.Horizon is { } horizon)
        {
            richer = richer with { Horizon = horizon with { Terminal = x => horizon.Terminal(x) + Bonus(x) } };
        }

        IReadOnlyList<double> poorer = Converge(problem).Values;
        Expect.AtMost(poorer, Converge(richer).Values, SlackFor(poorer), "the poorer problem's value to be lower");

        static double Bonus(ReadOnlySpan<double> x) => Math.Max(0, Math.Sin((9 * x[^1]) + x[0]));

        static IsaacsProblem Richer(IsaacsProblem given) =>
            given with
            {
                Boundary = x => given.Boundary(x) + Bonus(x),
                Dynamics = (x, a, b, c) =>
                {
                    given.Dynamics(x, a, b, c);
                    c.Reward += Bonus(x);
                },
            };
    }

    private void CheckFiniteGame(DiffusionSample given)
    {
        DiffusionSample sample = given.WithoutDrifts().WithAtMost(FewestNodes) with
        {
            Steps = Math.Min(given.Steps, 2),
        };
        IsaacsProblem problem = sample.Problem();
        IReadOnlyList<double> ofGame = ReferenceEngine.Instance.Games.Converge(IsaacsChain.Game(problem)).Values;
        Expect.Equal(ofGame.Take(problem.Grid.Count), Converge(problem).Values, Solved, "the value");
    }

    private void CheckSolves(DiffusionSample sample, IsaacsMethod method)
    {
        var options = new IsaacsOptions { Method = method, Tolerance = LooseTolerance };
        DiffusionSample small = sample.WithAtMost(FewestNodes);

        // The search for the best drifts costs Reference too much to be repeated in every sweep of a large grid.
        IsaacsProblem problem = (
            options.IsSweep && small.Plain.Dimension > 1 ? small.WithoutDrifts() : small
        ).Problem();
        IsaacsSolution solution = solver.Solve(problem, options).Converged(method);
        IsaacsSolution truth = Plain.Solve(problem, new IsaacsOptions { Tolerance = TrueTolerance });

        // Under a horizon the tolerance is relative to the largest value at any time, and the terminal ones reach 1.
        double size = Math.Max(truth.Values.Norm(), problem.Horizon is null ? 0 : 1);
        Expect.Equal(truth.Values, solution.Values, ErrorOverEstimate * LooseTolerance * size, $"{method}'s value");
    }

    private void CheckStationary(DiffusionSample sample)
    {
        IsaacsProblem problem = sample.Stationary().WithAtMost(FewestNodes).Problem();
        IsaacsSolution late = Converge(problem with { Horizon = LongHorizon });
        ExpectAlike(Converge(problem).Values, late.Values, "the value long before the horizon");
    }

    private void CheckLoneOpponent(DiffusionSample given)
    {
        DiffusionSample sample = given.WithAtMost(FewNodes);
        IsaacsProblem alone = (sample with { Plain = sample.Plain with { MinControls = 1 } }).Problem();
        IsaacsProblem opposed = alone with { MinControls = ControlSet.Of("b", 0) };
        ExpectAlike(Converge(alone).Values, Converge(opposed).Values, "the value");
    }

    private void CheckKeptSlice(DiffusionSample sample)
    {
        const int Steps = 5;
        const int Kept = 2;
        IsaacsProblem problem = (sample.WithAtMost(FewestNodes) with { Steps = Steps }).Problem();
        TimeHorizon whole = problem.Horizon!;
        double time = whole.TimeOf(Kept);
        IsaacsSolution solution = Converge(
            problem with
            {
                Horizon = whole with { KeptTimes = [time + (whole.Step / 3)] },
            }
        );
        IsaacsProblem rest = problem with
        {
            Horizon = whole with { Length = whole.Length - time, Steps = Steps - Kept },
            AtTime = problem.AtTime is null ? null : t => problem.AtTime(time + t),
        };
        Expect.Equal([time], solution.Slices.Select(slice => slice.Time), Expect.Rounding(1), "the kept time");
        ExpectAlike(Converge(rest).Values, solution.Slices[0].Values, "the kept value");
    }

    /// <summary>
    /// A list can be no better for its player than the closed form, and nearly as good as it is fine.
    /// </summary>
    private void CheckDriftsAtEnds(DiffusionSample given)
    {
        IsaacsSample plain = given.Plain.WithDriftsOnly() with { Nodes = 3, Radius = 0.5 + given.Plain.Radius };
        plain = plain with { Dimension = double.IsFinite(plain.Cost) ? 1 : 2 };
        DiffusionSample sample = given.Stationary() with { Plain = plain, First = AxisKind.Constrained, Regimes = 0 };
        IsaacsProblem problem = sample.Problem();
        double[] v = plain.Values(problem.Grid, draw: 0);
        var listed = new ListedDrifts(problem, v);
        double[] expected = Plain.Residuals(listed.Problem, v);
        Expect.Equal(expected, solver.Residuals(problem, v), listed.Coarseness + ResidualRounding, "the residual");
    }
}
