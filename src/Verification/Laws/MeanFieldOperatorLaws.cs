using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Samples.MeanFieldSample;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for the two equations of a mean field game, and for their Jacobian.</summary>
internal sealed class MeanFieldOperatorLaws(IMeanFieldSolver solver)
{
    /// <summary>
    /// Each step of a ternary search keeps two thirds, so that these take the interval below rounding.
    /// </summary>
    private const int SearchSteps = 100;

    /// <summary>
    /// No upwind gradient of a sample's unknowns is this long, so the search for a speed ends at its slope.
    /// </summary>
    private const double SteepGradient = 10;

    /// <summary>
    /// The root of a rounding, where the truncation and the rounding of a difference quotient balance.
    /// </summary>
    private const double DifferenceStep = 1e-8;

    /// <summary>
    /// <see cref="RowRounding"/> allows for over a hundred roundings. A quotient gets this share of it.
    /// </summary>
    private const double QuotientShare = 0.01;

    /// <summary>The terms of a row add up to at most this over h²: 2ε/h² on each of four sides, and the rest.</summary>
    private const double RowSize = 10;

    public IEnumerable<Law> All => [LegendreIdentity, Adjoint, FiniteDifferences];

    public IEnumerable<Law> Equivalence => [SameResiduals];

    public Law LegendreIdentity =>
        Law.ForAll(
            "the Legendre identity: H is the greatest q·P − L(q) with |q| ≤ R, for the upwind gradient P",
            cases: 25,
            Any,
            CheckLegendreIdentity
        );

    public Law Adjoint =>
        Law.ForAll(
            "the Fokker–Planck operator is the adjoint of the linearized HJB operator",
            cases: 25,
            Any,
            CheckAdjoint
        );

    public Law FiniteDifferences =>
        Law.ForAll("the Jacobian agrees with finite differences", cases: 50, Any, CheckFiniteDifferences);

    public Law SameResiduals =>
        Law.ForAll("mean field: the residuals equal Reference's", cases: 50, Any, CheckSameResiduals);

    private static double RowRounding(MeanFieldProblem problem) =>
        Expect.Rounding(RowSize / (problem.Grid.Step * problem.Grid.Step));

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>By ternary search.</summary>
    private static double Greatest(Func<double, double> concave, double low, double high)
    {
        for (int step = 0; step < SearchSteps; step++)
        {
            double left = low + ((high - low) / 3);
            double right = high - ((high - low) / 3);
            if (concave(left) < concave(right))
            {
                low = left;
            }
            else
            {
                high = right;
            }
        }

        return concave(low);
    }

    private MeanFieldRows Residuals(MeanFieldProblem problem, MeanFieldUnknowns unknowns) =>
        MeanFieldRows.Of(solver.Residuals(problem, unknowns.ToVector()));

    /// <summary>In an ergodic game without coupling, the HJB residual is −εΔu + H + λ.</summary>
    private void CheckLegendreIdentity(MeanFieldSample given)
    {
        MeanFieldSample sample = given with { Steps = null };
        MeanFieldProblem problem = sample.Problem() with { Strength = 0 };
        MeanFieldProfile profile = sample.Profile;
        Grid grid = problem.Grid;
        var unknowns = MeanFieldUnknowns.Of(sample.Unknowns(0));
        double[] u = unknowns.U;
        double[] residuals = Residuals(problem, unknowns).Hjb;
        for (int node = 0; node < grid.Count; node++)
        {
            double laplacian = 0;
            foreach ((int neighbour, double h) in MeanFieldChain.Neighbours(grid, node))
            {
                laplacian += (u[neighbour] - u[node]) / (h * h);
            }

            double solversHamiltonian = residuals[node] - unknowns.Lambda + (problem.Viscosity * laplacian);

            // The best q is parallel to P, so that only its length is searched for.
            double s = MeanFieldChain.Steepness(grid, u, node);
            double w = problem.Weight(grid.Point(node), unknowns.M[node]);
            double fastest = Math.Min(problem.MaxSpeed, w * profile.Slope(SteepGradient));
            double hamiltonian = Greatest(speed => (speed * s) - (w * profile.Lagrangian(speed / w)), 0, fastest);
            Expect.Equal(hamiltonian, solversHamiltonian, RowRounding(problem), $"H at node {node}");
        }
    }

    private void CheckAdjoint(MeanFieldSample given)
    {
        // Without congestion the Fokker–Planck residual is linear in m, but for the initial density.
        MeanFieldSample sample = given.Without(Extras.Congestion);
        MeanFieldProblem problem = sample.Problem();
        var state = MeanFieldUnknowns.Of(sample.Unknowns(0));
        double[] ofInitialDensity = Residuals(problem, state.ValuesAlone()).FokkerPlanck;
        double[] fokkerPlanck = Residuals(problem, state).FokkerPlanck.Minus(ofInitialDensity);

        MeanFieldUnknowns change = MeanFieldUnknowns.Of(sample.Unknowns(1)).ValuesAlone();
        double[] linearizedHjb = MeanFieldRows.Of(solver.Derivative(problem, state.ToVector(), change.ToVector())).Hjb;

        Expect.Equal(
            Dot(linearizedHjb, state.M),
            Dot(change.U, fokkerPlanck),
            state.M.Length * RowRounding(problem),
            "⟨δu, FP m⟩, against ⟨HJB′ δu, m⟩,"
        );
    }

    private void CheckFiniteDifferences(MeanFieldSample sample)
    {
        MeanFieldProblem problem = sample.Problem();
        double[] x = sample.Unknowns(0);
        double[] direction = sample.Unknowns(1).Minus(sample.Unknowns(2));
        double[] middle = ResidualsAt(0);
        double[] ahead = ResidualsAt(DifferenceStep).Minus(middle);
        double[] behind = middle.Minus(ResidualsAt(-DifferenceStep));

        // The two one-sided quotients differ by their own error, also across a kink.
        double truncation = ahead.Minus(behind).Norm();
        double rounding = QuotientShare * RowRounding(problem);
        Expect.Equal(
            ahead.Select(change => change / DifferenceStep),
            solver.Derivative(problem, x, direction),
            (truncation + rounding) / DifferenceStep,
            "the derivative"
        );

        double[] ResidualsAt(double step) =>
            solver.Residuals(problem, [.. x.Zip(direction, (at, along) => at + (step * along))]);
    }

    private void CheckSameResiduals(MeanFieldSample sample)
    {
        // σ is not 1, so that leaving it out shows.
        MeanFieldProblem problem = sample.Problem() with { Strength = 1.5 };
        double[] unknowns = sample.Unknowns(0);
        double[] expected = ReferenceEngine.Instance.MeanField.Residuals(problem, unknowns);
        Expect.Equal(expected, solver.Residuals(problem, unknowns), RowRounding(problem), "the residual");
    }
}
