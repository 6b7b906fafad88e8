using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Tests;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Estimates;

/// <summary>Section 4 of Alla, Falcone and Kalise, on problems with closed forms. The discount rate λ is 1.</summary>
public sealed class AllaFalconeKaliseEstimates
{
    /// <summary>The regulator's controls are so dense that they stand for an interval. The middle one is 0.</summary>
    private const int Controls = 201;

    /// <summary>A smaller error is that of a linear solve, and not of the policy.</summary>
    private const double SolveError = 1e-10;

    private static readonly ControlOptions FromRest = new()
    {
        Method = ControlMethod.PolicyIteration,
        LinearEvaluation = true,
        FirstControl = Controls / 2,
        Tolerance = SolveError,
    };

    public static TheoryData<string> Names => Engines.Names;

    /// <summary>
    /// The scheme is not differentiable, but its limit is: on values px², policy iteration is Newton's method for F(p)
    /// = p² + p − 1, from p₀ = 1. For a quadratic F the root lies on the sphere of (4.5), so that the radius is sharp.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Theorem41HoldsPolicyIterationWithinKantorovichsBall(string engine)
    {
        const double Alpha = 1.0 / 3; // F(p₀)/F′(p₀)
        const double Omega = 2.0 / 3; // F″/F′(p₀)
        double radius = (1 - Math.Sqrt(1 - (2 * Alpha * Omega))) / Omega;

        // The scheme is of first order, in Δt = Δx.
        InfiniteHorizonProblem problem = Regulator(nodes: 201);
        double gridError = 2 * problem.Grid.Step;

        // The last node is x = 1, and iterate 0 is not the value of a policy.
        double[] p = [.. Iterates(engine, problem, FromRest).Skip(1).Select(w => w[^1])];
        Assert.Equal(Alpha, p[0] - p[1], gridError);
        Assert.All(p, iterate => Assert.InRange(p[0] - iterate, 0, radius + gridError));
        Assert.Equal(radius, p[0] - p[^1], gridError);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Theorem42PolicyIterationConvergesQuadratically(string engine)
    {
        foreach (int nodes in (int[])[11, 21, 41])
        {
            InfiniteHorizonProblem problem = Regulator(nodes);
            ExpectQuadratic(problem, Errors(engine, problem, Iterates(engine, problem, FromRest).Skip(1)));
        }
    }

    /// <summary>
    /// (4.7) with L_g in the numerator and C = 1. With Δx = Δt^(3/2) both of its terms are of order √Δt.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Theorem43TheErrorFallsAtLeastAsTheRootOfTheTimeStep(string engine)
    {
        double before = double.PositiveInfinity;
        foreach (double dt in (double[])[0.17, 0.17 / 4, 0.17 / 16])
        {
            InfiniteHorizonProblem problem = Homing(cells: 2 * (int)Math.Ceiling(Math.Pow(dt, -1.5)), dt);
            double error = HomingError(engine, problem);
            Assert.InRange(error, 0, Math.Sqrt(dt) + (problem.Grid.Step / dt));
            Assert.InRange(error, 0, before / 2);
            before = error;
        }
    }

    /// <summary>
    /// As printed, (4.7) has L_f in the numerator. Here that is 0, so the error on a fixed grid would vanish with Δt.
    /// It tends to that of upwind differences instead.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Theorem43NeedsTheLipschitzConstantOfTheCost(string engine)
    {
        double error = HomingError(engine, Homing(cells: 10, dt: 1e-3));
        double afterShorterStep = HomingError(engine, Homing(cells: 10, dt: 1e-5));

        // The printed bound falls tenfold, and the error by less than a tenth.
        Assert.InRange(afterShorterStep / error, 0.9, 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Theorem44ValueIterationEntersAnyBall(string engine)
    {
        const int Steps = 30;
        InfiniteHorizonProblem problem = Regulator(nodes: 21);
        var options = new ControlOptions { Method = ControlMethod.ValueIteration, MaxIterations = Steps };
        double[] errors = Errors(engine, problem, Iterates(engine, problem, options));
        Assert.Equal(Steps + 1, errors.Length);
        for (int n = 1; n <= Steps; n++)
        {
            Assert.InRange(errors[n], 0, Math.Pow(Gamma(problem), n) * errors[0]);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Theorem44TheFinePhaseConvergesQuadratically(string engine)
    {
        InfiniteHorizonProblem problem = Regulator(nodes: 21);
        ControlOptions options = FromRest with { Method = ControlMethod.Accelerated, FirstControl = null };
        int coarse = Engines.Named(engine).Control.Solve(problem, options).CoarseIterations;
        ExpectQuadratic(problem, Errors(engine, problem, Iterates(engine, problem, options).Skip(coarse + 1)));
    }

    /// <summary>
    /// (4.6) with C = Δt. An error e moves a slope by 2e/Δx at most. Against the cost a² that loses Δt(e/Δx)² in a
    /// step, and 1/(1 − γ) times as much in all.
    /// </summary>
    private static void ExpectQuadratic(InfiniteHorizonProblem problem, double[] errors)
    {
        double dx = problem.Grid.Step;
        double gamma = Gamma(problem);
        double mu = problem.TimeStep!.Value * gamma / (dx * dx * (1 - gamma));

        // Only below 1/μ does the estimate promise a fall.
        Assert.Contains(errors, error => error > SolveError && mu * error < 1);
        Assert.InRange(errors[^1], 0, SolveError);
        for (int n = 1; n < errors.Length; n++)
        {
            Assert.InRange(errors[n], 0, (mu * errors[n - 1] * errors[n - 1]) + SolveError);
        }
    }

    private static double Gamma(InfiniteHorizonProblem problem) => Math.Exp(-problem.TimeStep!.Value);

    /// <summary>ẋ = a at the cost x² + a², with Δt = Δx.</summary>
    private static InfiniteHorizonProblem Regulator(int nodes)
    {
        var grid = new Grid(new Axis("x", -1, 1, nodes));
        return new InfiniteHorizonProblem
        {
            Grid = grid,
            Controls = ControlSet.Along(new Axis("a", -1, 1, Controls)),
            Dynamics = (_, a, rate) => rate[0] = a[0],
            Cost = (x, a) => (x[0] * x[0]) + (a[0] * a[0]),
            DiscountRate = 1,
            TimeStep = grid.Step,
        };
    }

    /// <summary>
    /// ẋ = a on a circle at the cost |x|, so that L_f = 0 and L_g = 1. It is best to go to 0 and stay.
    /// </summary>
    private static InfiniteHorizonProblem Homing(int cells, double dt) =>
        new()
        {
            Grid = new Grid(new Axis("x", -1, 1, cells, Periodic: true)),
            Controls = ControlSet.Of("a", -1, 0, 1),
            Dynamics = (_, a, rate) => rate[0] = a[0],
            Cost = (x, _) => Math.Abs(x[0]),
            DiscountRate = 1,
            TimeStep = dt,
        };

    private static double HomingError(string engine, InfiniteHorizonProblem problem)
    {
        ControlSolution solution = Engines.Named(engine).Control.Solve(problem);
        Assert.True(solution.Converged, solution.Reason);
        double[] exact = problem.Grid.Tabulate(x => Math.Abs(x[0]) - 1 + Math.Exp(-Math.Abs(x[0])));
        return solution.Values.Minus(exact).Norm();
    }

    private static List<double[]> Iterates(string engine, ControlProblem problem, ControlOptions options)
    {
        List<double[]> iterates = [];
        Engines.Named(engine).Control.Solve(problem, options with { Observer = w => iterates.Add([.. w.Values]) });
        return iterates;
    }

    /// <summary>The distance of each iterate to the scheme's fixed point V.</summary>
    private static double[] Errors(string engine, ControlProblem problem, IEnumerable<double[]> iterates)
    {
        ControlSolution limit = Engines.Named(engine).Control.Solve(problem, new ControlOptions { Tolerance = 0 });
        return [.. iterates.Select(w => w.Minus(limit.Values).Norm())];
    }
}
