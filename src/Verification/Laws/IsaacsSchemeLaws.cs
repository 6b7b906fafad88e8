using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.IsaacsLaws;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for the finite differences of any solver of Isaacs equations.</summary>
internal sealed class IsaacsSchemeLaws(IIsaacsSolver solver)
{
    /// <summary>The rounding of a residual, once it is divided by an h² of 0.01 or more, with room to spare.</summary>
    private const double UnscaledRounding = 1e-10;

    /// <summary>What terms of higher order add to the ratio of the errors on 9 and 17 nodes.</summary>
    private const double HigherOrder = 0.3;

    public IEnumerable<Law> All => [Monotone, Consistent, ClosedForms, Order];

    public Law Monotone =>
        Of("the scheme is monotone: raising v elsewhere never lowers a node's residual", cases: 60, CheckMonotone);

    public Law Consistent =>
        Of("the scheme is consistent: it is exact on linear functions", cases: 40, CheckConsistent);

    public Law ClosedForms => Of("the closed-form controls match brute force", cases: 60, CheckClosedForms);

    public Law Order =>
        Law.ForAll(
            "upwind differences are of first order, and central ones of second",
            cases: 3,
            Gen.Choose(40, 139).Select(k => k / 400.0).ToArbitrary(),
            CheckOrder
        );

    private void CheckMonotone(IsaacsSample sample)
    {
        IsaacsProblem problem = sample.Problem();
        double[] v = sample.Values(problem.Grid, draw: 0);
        double[] w = [.. v.Zip(sample.Values(problem.Grid, draw: 1), Math.Max)];
        int[] touching = [.. InnerNodes(problem.Grid).Where(node => v[node] == w[node])];
        double[] low = solver.Residuals(problem, v).At(touching);
        double[] high = solver.Residuals(problem, w).At(touching);
        Expect.AtMost(low, high, ResidualRounding, "a residual that does not fall");
    }

    /// <summary>For v = p·x, MAX's best α adds R|p|, and MIN's best β takes off |p|²/2c.</summary>
    private void CheckConsistent(IsaacsSample given)
    {
        IsaacsSample sample = given.WithDriftsOnly();
        IsaacsProblem problem = sample.Problem();
        double[] p = [.. Enumerable.Range(0, sample.Dimension).Select(k => Math.Sin(sample.Seed + k))];
        double[] v = problem.Grid.Tabulate(x => p.Dot(x.ToArray()));
        double[] residuals = solver.Residuals(problem, v);
        double ofControls = (sample.Radius * p.EuclideanNorm()) - (p.Dot(p) / (2 * sample.Cost));
        double h = problem.Grid.Step;
        foreach (int node in InnerNodes(problem.Grid))
        {
            Coefficients c = IsaacsChain.At(problem, node);
            double equation = p.Dot(c.Drift.ToArray()) + ofControls - (c.DiscountRate * v[node]) + c.Reward;
            Expect.Equal(h * h * equation, residuals[node], ResidualRounding, $"the residual at {node}");
        }
    }

    /// <summary>
    /// No sample of the ball may beat the closed form, and the best must come as near as the samples are fine.
    /// </summary>
    private void CheckClosedForms(IsaacsSample given)
    {
        IsaacsSample sample = given.WithDriftsOnly() with
        {
            Dimension = Math.Min(given.Dimension, 2),
            Nodes = Math.Min(given.Nodes, FewNodes),
            Radius = 0.5 + given.Radius,
        };
        IsaacsProblem problem = sample.Problem();
        double h = problem.Grid.Step;
        double[] v = sample.Values(problem.Grid, draw: 0);
        double[] residuals = solver.Residuals(problem, v);
        foreach (int node in InnerNodes(problem.Grid))
        {
            var samples = new SampledDrifts(problem, v, node);
            double sampled = samples.Best();
            double closed = residuals[node] / (h * h);
            double missed = SampledDrifts.Fineness * sample.Radius * samples.Steepness;
            Expect.AtMost(sampled, closed, UnscaledRounding, $"no sampled control to beat the closed form at {node}");
            Expect.AtMost(
                closed,
                sampled,
                missed + UnscaledRounding,
                $"a sampled control near the closed form at {node}"
            );
        }
    }

    private void CheckOrder(double phase)
    {
        double upwind = Error(Scheme.Upwind, phase, nodes: 9) / Error(Scheme.Upwind, phase, nodes: 17);
        double central = Error(Scheme.Central, phase, nodes: 9) / Error(Scheme.Central, phase, nodes: 17);
        Expect.Equal(2, upwind, HigherOrder, "the error ratio of upwind differences");
        Expect.Equal(4, central, HigherOrder, "the error ratio of central differences");
    }

    /// <summary>
    /// The solution exp(x)·cos(y + phase) is harmonic, and its gradient has the length exp(x). So the reward only has
    /// to cancel the first-order terms.
    /// </summary>
    private double Error(Scheme scheme, double phase, int nodes)
    {
        const double Drift = 3;
        const double Cost = 4;
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, nodes), new Axis("y", 0, 1, nodes)),
            Scheme = scheme,
            Boundary = Exact,
            MaxDriftRadius = 1,
            MinDriftCost = Cost,
            Dynamics = (x, _, _, c) =>
            {
                double slope = Math.Exp(x[0]);
                c.Diffusion.Fill(1);
                c.Drift[0] = Drift;
                c.Reward = (slope * slope / (2 * Cost)) - slope - (Drift * Exact(x));
            },
        };
        IsaacsSolution solution = solver.Solve(problem).Converged(IsaacsMethod.Auto);
        return solution.Values.Minus(problem.Grid.Tabulate(Exact)).Norm();

        double Exact(ReadOnlySpan<double> x) => Math.Exp(x[0]) * Math.Cos(x[1] + phase);
    }
}
