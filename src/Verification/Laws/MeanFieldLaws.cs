using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Samples.MeanFieldSample;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of mean field games. Remarks are those of Camilli and Tang.</summary>
internal sealed class MeanFieldLaws(IMeanFieldSolver solver)
{
    /// <summary>Two answers, each within the default tolerance of values and densities below 10.</summary>
    private const double Agreement = 2e-7;

    /// <summary>The same under strong coupling, where the values are up to 100.</summary>
    private const double StrongAgreement = 10 * Agreement;

    /// <summary>Relative: Newton's steps carry the error of a difference quotient of the user's functions.</summary>
    private const double DifferenceQuotientError = 1e-6;

    /// <summary>That of the linear systems of a sample, at most.</summary>
    private const double ConditionNumber = 1e4;

    /// <summary>Enough for Newton's method where it converges quadratically.</summary>
    private const int MostNewtonSteps = 12;

    /// <summary>Enough for policy iteration to be found to diverge.</summary>
    private const int MostPolicySteps = 60;

    private static readonly double SolveRounding = Expect.Rounding(ConditionNumber);

    private static readonly MeanFieldOptions Auto = new();
    private static readonly MeanFieldOptions PolicyIteration = new() { Method = MeanFieldMethod.PolicyIteration };
    private static readonly MeanFieldOptions Newton = new() { Method = MeanFieldMethod.Newton };

    public IEnumerable<Law> All =>
        [
            MassAndSign,
            MethodsAgree,
            NewtonAgrees,
            Translation,
            ValuesFall,
            AnyFirstPolicy,
            Exploitability,
            StrongCoupling,
        ];

    public IEnumerable<Law> Equivalence => [SameIterates, SameBits];

    public Law MassAndSign =>
        Law.ForAll("mass is conserved, and the density is never negative", cases: 20, Any, CheckMassAndSign);

    public Law MethodsAgree =>
        Law.ForAll(
            "policy iteration and auto agree, and report their true residuals and velocity",
            cases: 25,
            Any,
            CheckMethodsAgree
        );

    public Law NewtonAgrees =>
        Law.ForAll("where Newton's method converges, it finds auto's equilibrium", cases: 25, Any, CheckNewton);

    public Law Translation =>
        Law.ForAll("a translated game has the translated equilibrium", cases: 10, Translated.Any, CheckTranslation);

    public Law ValuesFall =>
        Law.ForAll("with no coupling, policy iteration's values fall (Remark 3.6)", cases: 15, Any, CheckValuesFall);

    public Law AnyFirstPolicy =>
        Law.ForAll(
            "with a monotone coupling, the limit does not depend on the first policy",
            cases: 10,
            Any,
            CheckAnyFirstPolicy
        );

    public Law Exploitability =>
        Law.ForAll(
            "the exploitability is what a best response to the density gains",
            cases: 15,
            Any,
            CheckExploitability
        );

    public Law StrongCoupling =>
        Law.ForAll(
            "under strong coupling and small viscosity auto converges, and no method claims a wrong answer",
            cases: 6,
            Any,
            CheckStrongCoupling
        );

    public Law SameIterates =>
        Law.ForAll(
            "mean field: each named method gives Reference's iterates",
            cases: 30,
            Any.And(Inputs.OneOf(MeanFieldMethod.PolicyIteration, MeanFieldMethod.Newton)),
            CheckSameIterates
        );

    /// <summary>Its games are too large to be worth shrinking.</summary>
    public Law SameBits =>
        Law.ForAll(
            "mean field: on a large grid auto converges, with the same bits for any thread count",
            cases: 2,
            Arb.From(Any.Generator),
            CheckSameBits
        );

    private static MeanFieldOptions FromMovingPolicy(MeanFieldSample sample) =>
        PolicyIteration with
        {
            FirstPolicy = sample.FirstPolicy(),
        };

    /// <summary>The start, and each iterate after it.</summary>
    private static List<double[]> Iterates(
        IMeanFieldSolver engine,
        MeanFieldProblem problem,
        MeanFieldOptions options
    ) => Observed.Iterates(observer => engine.Solve(problem, options with { Observer = observer }));

    /// <summary>u and m at all times, and λ.</summary>
    private static double[] Numbers(MeanFieldSolution solution) =>
        [.. solution.Values, .. solution.Density, solution.ErgodicConstant ?? 0];

    private static void ExpectCrowdAtEachTime(Grid grid, IEnumerable<double> density)
    {
        foreach (double[] m in density.Chunk(grid.Count))
        {
            Expect.Equal(1, MeanFieldChain.CellVolume(grid) * m.Sum(), SolveRounding, "the mass");
            Expect.AtMost(0, m.Min(), 0, "a density that is not negative");
        }
    }

    private static MeanFieldRows TrueResiduals(
        MeanFieldSample sample,
        MeanFieldProblem problem,
        MeanFieldSolution solution
    ) => new MeanFieldChain(problem, sample.Profile).Residuals(MeanFieldUnknowns.Of(problem, solution));

    private static void ExpectReported(MeanFieldRows residuals, MeanFieldSolution solution) =>
        Expect.Equal(
            [residuals.Hjb.Norm(), residuals.FokkerPlanck.Norm(), residuals.ToVector().Norm()],
            [solution.ValueResidual, solution.DensityResidual, solution.Residual],
            SolveRounding,
            "the reported residual"
        );

    /// <summary>u has the mean 0 in the ergodic game, and ends in the terminal cost under a horizon.</summary>
    private static void ExpectSideCondition(MeanFieldProblem problem, MeanFieldSolution solution)
    {
        Grid grid = problem.Grid;
        if (problem.Horizon is not { } horizon)
        {
            Expect.Equal(0, solution.Values.Average(), SolveRounding, "the mean of u");
        }
        else if (problem.Kernel is null)
        {
            IEnumerable<double> finalDensity = solution.Density.TakeLast(grid.Count);
            double[] costs = [.. finalDensity.Select((m, node) => horizon.TerminalCost(grid.Point(node), m, km: 0))];
            Expect.Equal(costs, solution.Values.TakeLast(grid.Count), SolveRounding, "u at time T");
        }
    }

    /// <summary>Looks at time 0, at the node where agents move fastest along the first axis.</summary>
    private static void ExpectMovingDownhill(Grid grid, MeanFieldSolution solution)
    {
        double[] velocity = [.. solution.Velocity[0].Values.Take(grid.Count)];
        int fastest = Enumerable.Range(0, grid.Count).MaxBy(node => Math.Abs(velocity[node]));
        int ahead = (fastest + (Math.Sign(velocity[fastest]) * grid.Strides[0]) + grid.Count) % grid.Count;
        Expect.AtMost(solution.Values[ahead], solution.Values[fastest], 0, "agents to move towards a lower value");
    }

    /// <summary>
    /// Newton's method is local, and a speed that is not smooth in the gradient can keep it from settling.
    /// </summary>
    private static bool SuitsNewton(MeanFieldSample sample) =>
        sample.Exponent is 2 or 3 && !sample.Has(Extras.Bounded) && !sample.Has(Extras.Truncated);

    /// <summary>At each time, the same function on a grid that starts so many nodes later.</summary>
    private static IEnumerable<double> Rotated(IEnumerable<double> function, Grid grid, int nodes) =>
        function.Chunk(grid.Count).SelectMany(atOneTime => atOneTime.Skip(nodes).Concat(atOneTime.Take(nodes)));

    /// <summary>What an agent pays: λ, or ∫u₀m₀ under a horizon.</summary>
    private static double AgentsCost(Grid grid, MeanFieldSolution solution)
    {
        if (solution.ErgodicConstant is { } lambda)
        {
            return lambda;
        }

        double sum = Enumerable.Range(0, grid.Count).Sum(node => solution.Values[node] * solution.Density[node]);
        return MeanFieldChain.CellVolume(grid) * sum;
    }

    private static void ExpectExploitability(double expected, MeanFieldSolution solution, string what) =>
        Expect.Equal(expected, solution.Exploitability ?? double.NaN, Agreement, what);

    private MeanFieldSolution Converge(MeanFieldProblem problem, MeanFieldOptions options) =>
        solver.Solve(problem, options).Converged(options.Method);

    private void CheckMassAndSign(MeanFieldSample given)
    {
        // With little viscosity, a scheme that is not monotone shows a negative density.
        MeanFieldSample sample = given with { Viscosity = 0.1 };
        MeanFieldProblem problem = sample.Problem();
        MeanFieldOptions twoSteps = FromMovingPolicy(sample) with { MaxIterations = 2 };
        foreach (double[] iterate in Iterates(solver, problem, twoSteps).AtLeast(2))
        {
            ExpectCrowdAtEachTime(problem.Grid, MeanFieldUnknowns.Of(iterate).M);
        }

        // Newton's iterates may be negative, but its result may not.
        ExpectCrowdAtEachTime(problem.Grid, solver.Solve(problem, Newton with { MaxIterations = 1 }).Density);
    }

    private void CheckMethodsAgree(MeanFieldSample sample)
    {
        MeanFieldProblem problem = sample.Problem();
        MeanFieldSolution auto = Converge(problem, Auto);
        MeanFieldSolution early = solver.Solve(problem, PolicyIteration with { MaxIterations = 1 });
        Expect.That(!early.Converged, $"Expected one step not to count as converged.");

        MeanFieldSolution policies = Converge(problem, PolicyIteration);
        Expect.Equal(Numbers(policies), Numbers(auto), Agreement, "auto's result, against policy iteration's,");

        ExpectReported(TrueResiduals(sample, problem, auto), auto);
        ExpectReported(TrueResiduals(sample, problem, early), early);
        Expect.AtMost(auto.Residual, 0, Agreement, "a residual within the tolerance");
        ExpectSideCondition(problem, auto);
        ExpectMovingDownhill(problem.Grid, auto);
    }

    private void CheckNewton(MeanFieldSample sample)
    {
        MeanFieldProblem problem = sample.Problem();
        MeanFieldSolution newton = SuitsNewton(sample)
            ? Converge(problem, Newton)
            : solver.Solve(problem, Newton with { MaxIterations = MostNewtonSteps });
        Inapplicable.If(!newton.Converged, "Newton's method did not converge");

        Expect.Equal(Numbers(Converge(problem, Auto)), Numbers(newton), Agreement, "Newton's result");
        ExpectReported(TrueResiduals(sample, problem, newton), newton);
    }

    private void CheckTranslation(Translated input)
    {
        MeanFieldProblem problem = input.Sample.Problem();
        Grid grid = problem.Grid;
        Axis first = grid.Axes[0];
        double shift = first[input.Cells];
        Axis shifted = first with { From = shift, To = first.To + shift };
        MeanFieldProblem moved = problem with { Grid = new Grid(grid.Axes.SetItem(0, shifted)) };

        MeanFieldSolution solution = Converge(problem, Auto);
        int nodes = input.Cells * grid.Strides[0];
        MeanFieldSolution expected = solution with
        {
            Values = [.. Rotated(solution.Values, grid, nodes)],
            Density = [.. Rotated(solution.Density, grid, nodes)],
        };
        Expect.Equal(
            Numbers(expected),
            Numbers(Converge(moved, Auto)),
            Agreement,
            $"the result, moved by {input.Cells} cells,"
        );
    }

    private void CheckValuesFall(MeanFieldSample given)
    {
        MeanFieldSample sample = given.Without(Extras.Congestion) with { Strength = 0 };
        MeanFieldOptions fourSteps = FromMovingPolicy(sample) with { MaxIterations = 4 };
        List<double[]> iterates = Iterates(solver, sample.Problem(), fourSteps).AtLeast(3);

        // The start is not the cost of a policy, so the comparison begins with iterates 1 and 2.
        for (int n = 2; n < iterates.Count; n++)
        {
            Expect.AtMost(
                Costs(iterates[n]),
                Costs(iterates[n - 1]),
                SolveRounding,
                "u⁽ⁿ⁺¹⁾ ≤ u⁽ⁿ⁾, or λ⁽ⁿ⁺¹⁾ ≤ λ⁽ⁿ⁾,"
            );
        }

        double[] Costs(double[] iterate)
        {
            var unknowns = MeanFieldUnknowns.Of(iterate);
            return sample.IsErgodic ? [unknowns.Lambda] : unknowns.U;
        }
    }

    private void CheckAnyFirstPolicy(MeanFieldSample sample)
    {
        MeanFieldProblem problem = sample.Problem();
        MeanFieldSolution fromRest = Converge(problem, PolicyIteration);
        MeanFieldSolution fromMoving = Converge(problem, FromMovingPolicy(sample));
        Expect.Equal(Numbers(fromRest), Numbers(fromMoving), Agreement, "the limit from another policy");
    }

    /// <summary>Tries ergodic games with a local coupling, and games over a horizon without coupling.</summary>
    private void CheckExploitability(MeanFieldSample given)
    {
        MeanFieldSample local = given.Without(Extras.Kernel | Extras.Congestion);
        MeanFieldSample sample = local.IsErgodic ? local : local with { Strength = 0 };
        MeanFieldProblem problem = sample.Problem();

        // After one step, the density and the values are those of the first policy.
        MeanFieldSolution early = solver.Solve(problem, FromMovingPolicy(sample) with { MaxIterations = 1 });
        double[] crowd = MeanFieldUnknowns.Of(problem, early).M;
        double leastCost = new MeanFieldChain(problem, sample.Profile).CostOfBestResponse(crowd);
        ExpectExploitability(AgentsCost(problem.Grid, early) - leastCost, early, "the exploitability");
        ExpectExploitability(0, Converge(problem, Auto), "the exploitability of the equilibrium");
    }

    private void CheckStrongCoupling(MeanFieldSample given)
    {
        MeanFieldSample sample = given with { Strength = 10, Viscosity = 0.03 };
        MeanFieldProblem problem = sample.Problem();
        MeanFieldSolution auto = Converge(problem, Auto);
        double residual = TrueResiduals(sample, problem, auto).ToVector().Norm();
        Expect.AtMost(residual, 0, StrongAgreement, "a residual within the tolerance");

        MeanFieldSolution policies = solver.Solve(problem, PolicyIteration with { MaxIterations = MostPolicySteps });
        if (policies.Converged)
        {
            Expect.Equal(Numbers(auto), Numbers(policies), StrongAgreement, "policy iteration's converged result");
        }
        else
        {
            Expect.That(policies.Reason is not null, $"Expected policy iteration to say why it has not converged.");
        }

        Expect.That(Numbers(policies).All(double.IsFinite), $"Expected a diverged iteration to return finite numbers.");
    }

    private void CheckSameIterates((MeanFieldSample Sample, MeanFieldMethod Method) input)
    {
        bool isNewton = input.Method == MeanFieldMethod.Newton;
        MeanFieldOptions method = isNewton ? Newton : FromMovingPolicy(input.Sample);
        MeanFieldOptions options = method with { MaxIterations = 3, Tolerance = 0 };
        MeanFieldProblem problem = input.Sample.Problem();
        List<double[]> references = Iterates(ReferenceEngine.Instance.MeanField, problem, options);
        foreach (
            (double[] expected, double[] actual) in Observed.Paired(references, Iterates(solver, problem, options))
        )
        {
            double slack = isNewton ? DifferenceQuotientError * expected.Norm() : SolveRounding;
            Expect.Equal(expected, actual, slack, $"{input.Method}'s iterate");
        }
    }

    private void CheckSameBits(MeanFieldSample sample)
    {
        // These grids are large enough for the work to be shared among threads.
        int[] nodes = sample.IsErgodic ? [64, 70] : [32, 37];
        MeanFieldProblem problem = (sample with { Nodes = nodes }).Problem();
        MeanFieldSolution alone = Converge(problem, Auto with { Threads = 1 });
        MeanFieldSolution shared = Converge(problem, Auto with { Threads = 3 });
        Expect.Equal(Numbers(alone), Numbers(shared), 0, "the result");
    }

    /// <summary>A game, and by how many cells to move its grid along the first axis, short of a full turn.</summary>
    private sealed record Translated(MeanFieldSample Sample, int Cells)
    {
        public static Arbitrary<Translated> Any { get; } =
            Arb.From(
                from sample in MeanFieldSample.Any.Generator
                from cells in Gen.Choose(1, sample.Nodes[0] - 1)
                select new Translated(sample, cells),
                input => input.Shrink()
            );

        private IEnumerable<Translated> Shrink()
        {
            if (Cells > 1)
            {
                yield return new Translated(Sample, Cells: 1);
            }

            foreach (MeanFieldSample simpler in MeanFieldSample.Any.Shrinker(Sample))
            {
                yield return new Translated(simpler, Math.Min(Cells, simpler.Nodes[0] - 1));
            }
        }
    }
}
