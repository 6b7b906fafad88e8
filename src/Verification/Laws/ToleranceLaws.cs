using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.MeanField;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// In each family on a grid, "converged" means that an error or a residual, computed by other code, meets the
/// tolerance. The tolerances are loose and the problems contract slowly, so that a solver that stops on a small step
/// shows it.
/// </summary>
internal static class ToleranceLaws
{
    /// <summary>
    /// Far below the tolerances that are tried, so that such an answer of Reference stands for the truth.
    /// </summary>
    private const double TrueTolerance = 1e-10;

    /// <summary>
    /// Isaacs and mean field solvers estimate their error and do not bound it. They may be this far out.
    /// </summary>
    private const double EstimateFactor = 2;

    /// <summary>A step of this many cells leaves the error some fifty times the residual.</summary>
    private const double ShortStep = 0.02;

    /// <summary>
    /// Here play lasts some hundred steps of the scheme, and the error is that many times the residual.
    /// </summary>
    private const int IsaacsNodes = 21;

    /// <summary>Strong enough for policy iteration to converge slowly, and sometimes not at all.</summary>
    private const double SlowCoupling = 5;

    private const int MostMeanFieldSteps = 60;

    private static readonly double[] Tolerances = [1e-2, 1e-3, 1e-5];

    /// <summary>Newton's steps overshoot any tolerance, so policy iteration is drawn most often.</summary>
    private static readonly MeanFieldMethod[] MeanFieldMethods =
    [
        .. Enumerable.Repeat(MeanFieldMethod.PolicyIteration, 3),
        .. Enum.GetValues<MeanFieldMethod>(),
    ];

    private static Engine Plain => ReferenceEngine.Instance;

    public static Law Of(ILinearSolver solver) =>
        Law.ForAll(
            "linear systems: converged means that the true residual meets the tolerance",
            cases: 30,
            SystemSample.Any,
            Requests<LinearMethod>(),
            (sample, request) => CheckLinear(solver, sample, request.Method, request.Tolerance)
        );

    public static Law Of(IIsaacsSolver solver) =>
        Law.ForAll(
            "Isaacs: converged means that the true error meets the tolerance",
            cases: 24,
            IsaacsSample.Any,
            Requests<IsaacsMethod>(),
            (sample, request) => CheckIsaacs(solver, sample, request.Method, request.Tolerance)
        );

    public static Law Of(IControlSolver solver) =>
        Law.ForAll(
            "control: converged means that the true error meets the tolerance",
            cases: 36,
            ControlSample.Any,
            Requests<ControlMethod>(),
            (sample, request) => CheckControl(solver, sample, request.Method, request.Tolerance)
        );

    public static Law Of(IMeanFieldSolver solver) =>
        Law.ForAll(
            "mean field: converged means that the true error meets the tolerance",
            cases: 24,
            MeanFieldSample.Any,
            Inputs.OneOf(MeanFieldMethods).And(Inputs.OneOf(Tolerances)),
            (sample, request) => CheckMeanField(solver, sample, request.First, request.Second)
        );

    private static FsCheck.Arbitrary<(TMethod Method, double Tolerance)> Requests<TMethod>()
        where TMethod : struct, Enum => Inputs.OneOf(Enum.GetValues<TMethod>()).And(Inputs.OneOf(Tolerances));

    private static void CheckLinear(ILinearSolver solver, SystemSample sample, LinearMethod method, double tolerance)
    {
        SparseMatrix a = sample.Matrix();
        double[] b = sample.Vector();
        var options = new LinearOptions { Method = method, Tolerance = tolerance };
        LinearSolution solution = solver.Solve(a, b, options).Converged(method);

        double residual = b.Minus(LinearLaws.Times(a, solution.Values)).EuclideanNorm();
        Expect.AtMost(residual, tolerance * b.EuclideanNorm(), 0, "‖b − Ax‖ to be within the tolerance of ‖b‖");
    }

    private static void CheckIsaacs(IIsaacsSolver solver, IsaacsSample sample, IsaacsMethod method, double tolerance)
    {
        IsaacsProblem problem = (sample with { Dimension = 1, Nodes = IsaacsNodes }).Problem();
        var options = new IsaacsOptions { Method = method, Tolerance = tolerance };
        IsaacsSolution solution = solver.Solve(problem, options).Converged(method);

        IsaacsSolution truth = Plain.Isaacs.Solve(problem, new IsaacsOptions { Tolerance = TrueTolerance });
        double allowed = EstimateFactor * tolerance * truth.Values.Norm();
        Expect.Equal(truth.Values, solution.Values, allowed, $"{method}'s converged value");
    }

    private static void CheckControl(IControlSolver solver, ControlSample given, ControlMethod method, double tolerance)
    {
        ControlSample sample = given with
        {
            Goal = ControlGoal.Boundary,
            Dimension = Math.Min(given.Dimension, 2),
            Nodes = Math.Max(given.Nodes, 5),
            Courant = ShortStep,
        };
        ControlProblem problem = sample.Problem();
        var options = new ControlOptions { Method = method, Tolerance = tolerance };
        ControlSolution solution = solver.Solve(problem, options).Converged(method);

        MarkovGame mdp = new ControlMdp(problem).Build();
        GameSolution truth = Plain.Games.Solve(mdp, new GameOptions { Tolerance = TrueTolerance });
        double allowed = tolerance * solution.Values.Norm();
        Expect.Equal(truth.Values, solution.Values, allowed, $"{method}'s converged value");
        Expect.AtMost(solution.ErrorBound, allowed, 0, "the bound of a converged solve to meet the tolerance");
    }

    private static void CheckMeanField(
        IMeanFieldSolver solver,
        MeanFieldSample sample,
        MeanFieldMethod method,
        double tolerance
    )
    {
        MeanFieldProblem problem = (sample with { Strength = SlowCoupling }).Problem();
        var options = new MeanFieldOptions
        {
            Method = method,
            Tolerance = tolerance,
            MaxIterations = MostMeanFieldSteps,
        };
        MeanFieldSolution solution = solver.Solve(problem, options);
        Inapplicable.If(!solution.Converged, "the method did not converge");

        MeanFieldSolution truth = Plain.MeanField.Solve(problem, new MeanFieldOptions { Tolerance = TrueTolerance });
        Inapplicable.If(!truth.Converged, "Reference did not converge");

        double[] trueValues = [.. truth.Values, truth.ErgodicConstant ?? 0];
        double[] values = [.. solution.Values, solution.ErgodicConstant ?? 0];
        double share = EstimateFactor * tolerance;
        Expect.Equal(trueValues, values, share * trueValues.Norm(), $"{method}'s converged u, or λ,");
        Expect.Equal(truth.Density, solution.Density, share * truth.Density.Norm(), $"{method}'s converged m");
    }
}
