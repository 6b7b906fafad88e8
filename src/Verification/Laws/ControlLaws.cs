using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Grids;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of the semi-Lagrangian scheme V = TV of Alla, Falcone and Kalise.</summary>
internal sealed class ControlLaws(IControlSolver solver)
{
    /// <summary>
    /// The error of an iterate that a linear solver has made: the default tolerance, on values of about 1.
    /// </summary>
    public const double LinearSolveError = 1e-8;

    /// <summary>The rounding of one step, in values up to 500, the constant that an infeasible node shows.</summary>
    public static readonly double StepRounding = Expect.Rounding(500);

    /// <summary>The oracle rounds its weights in its own way, in each of up to five axes.</summary>
    public static readonly double OracleRounding = 10 * StepRounding;

    /// <summary>A step of AMVI is many times that of T, and so is its rounding.</summary>
    private static readonly double LongStepRounding = 100 * StepRounding;

    public IEnumerable<Law> All =>
        [Interpolation, MonotoneContraction, ValueOfMdp, PoliciesFall, Subsolution, Prolongation];

    public static Law Interpolation =>
        Law.ForAll(
            "interpolation weights are convex, and exact on multilinear functions",
            cases: 40,
            ControlSample.Any,
            Places,
            CheckInterpolation
        );

    public Law MonotoneContraction =>
        Of("the semi-Lagrangian operator is monotone, and contracts by exp(−λΔt)", cases: 60, CheckMonotoneContraction);

    public Law ValueOfMdp =>
        Law.ForAll(
            "a control problem has the value of its MDP, within the reported bound, under every method",
            cases: 90,
            ControlSample.Any,
            ControlChoice.Any,
            CheckValueOfMdp
        );

    public Law PoliciesFall =>
        Law.ForAll("policy iteration's values fall", cases: 30, WithFirstControl, input =>
            CheckPoliciesFall(input.Sample, input.FirstControl)
        );

    public Law Subsolution =>
        Of("AMVI rises and stays a subsolution", cases: 30, sample =>
            Chaos.Excusing(sample.Problem(), () => CheckSubsolution(sample))
        );

    public static Law Prolongation => Of("prolongation does not enlarge a difference", cases: 20, CheckProlongation);

    /// <summary>A share of the way along each of five axes. One in four is the far end, which begins no cell.</summary>
    private static Arbitrary<Place> Places
    {
        get
        {
            Gen<double> inside = Gen.Choose(0, 9999).Select(part => part / 10_000.0);
            return Gen.Frequency((1, Gen.Constant(1.0)), (3, inside))
                .ArrayOf(5)
                .Select(shares => new Place(shares))
                .ToArbitrary();
        }
    }

    private static Arbitrary<(ControlSample Sample, int FirstControl)> WithFirstControl =>
        Arb.From(
            from sample in ControlSample.Any.Generator
            from control in Gen.Choose(0, sample.Controls - 1)
            select (Sample: sample, FirstControl: control),
            input =>
                ControlSample
                    .Any.Shrinker(input.Sample)
                    .Select(simpler => (simpler, Math.Min(input.FirstControl, simpler.Controls - 1)))
        );

    public static List<double[]> Iterates(IControlSolver solver, ControlProblem problem, ControlOptions options) =>
        Observed.Iterates(observer => solver.Solve(problem, options with { Observer = observer }));

    private static Law Of(string statement, int cases, Action<ControlSample> holds) =>
        Law.ForAll(statement, cases, ControlSample.Any, holds);

    private static double Beta(ControlProblem problem) => Math.Exp(-ControlSample.Rate * problem.TimeStep!.Value);

    /// <summary>A time becomes the Kruzhkov variable, and a cost stays as it is.</summary>
    private static double InPapersVariable(ControlProblem problem, double value) =>
        problem is MinimumTimeProblem ? 1 - Math.Exp(-ControlSample.Rate * value) : value;

    private static double Multilinear(ReadOnlySpan<double> x)
    {
        double product = 1;
        for (int k = 0; k < x.Length; k++)
        {
            product *= x[k] + (0.3 * k) + 0.1;
        }

        return product;
    }

    private static void CheckInterpolation(ControlSample sample, Place place)
    {
        Grid grid = (sample with { PeriodicAxis = null }).Problem().Grid;
        double[] point = [.. grid.Axes.Zip(place.Shares, (axis, share) => double.Lerp(axis.From, axis.To, share))];
        double[] weights = new double[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            double[] unitVector = new double[grid.Count];
            unitVector[node] = 1;
            weights[node] = grid.Interpolate(unitVector, point);
        }

        Expect.AtMost(0, weights.Min(), 0, "weights that are not negative");
        Expect.Equal(1, weights.Sum(), Expect.Rounding(1), "the sum of the weights");

        double[] values = grid.Tabulate(Multilinear);
        Expect.Equal(
            Multilinear(point),
            grid.Interpolate(values, point),
            Expect.Rounding(values.Norm()),
            "the interpolant"
        );
    }

    private static void CheckProlongation(ControlSample sample)
    {
        Grid coarse = sample.Problem().Grid;
        var fine = new Grid(coarse.Axes.Select(axis => axis with { Nodes = axis.Nodes + 1 }));
        double[] v = sample.Values(coarse, draw: 0);
        double[] w = sample.Values(coarse, draw: 1);

        double[] difference = fine.Tabulate(x => coarse.Interpolate(v, x) - coarse.Interpolate(w, x));
        Expect.AtMost(difference.Norm(), v.Minus(w).Norm(), Expect.Rounding(1), "‖Iv − Iw‖ ≤ ‖v − w‖");
    }

    public void CheckMonotoneContraction(ControlSample sample)
    {
        ControlProblem problem = sample.Problem();
        double[] v = sample.Values(problem.Grid, draw: 0);
        double[] w = [.. v.Zip(sample.Values(problem.Grid, draw: 1), Math.Max)];
        double[] tv = solver.Apply(problem, v);
        double[] tw = solver.Apply(problem, w);

        Expect.AtMost(tv, tw, StepRounding, "Tv ≤ Tw");
        Expect.AtMost(tw.Minus(tv).Norm(), Beta(problem) * w.Minus(v).Norm(), StepRounding, "‖Tv − Tw‖ ≤ β‖v − w‖");
    }

    public void CheckValueOfMdp(ControlSample sample, ControlChoice choice)
    {
        ControlProblem problem = sample.Problem();
        ControlSolution solution = solver.Solve(problem, choice.Options());
        Expect.That(solution.Converged, $"Expected {choice.Method} to converge, but {solution.Reason}.");
        Chaos.Excusing(problem, () => ExpectValueOfMdp(problem, solution, choice));
    }

    private static void ExpectValueOfMdp(ControlProblem problem, ControlSolution solution, ControlChoice choice)
    {
        var mdp = new ControlMdp(problem);
        if (problem is InfiniteHorizonProblem)
        {
            Expect.That(
                solution.Values.Select(double.IsInfinity).SequenceEqual(mdp.NotViable),
                $"Expected {choice.Method} to give an infinite value at just the nodes that are not viable."
            );
        }

        GameSolution exact = ReferenceEngine.Instance.Games.Solve(mdp.Build(), new GameOptions { Tolerance = 0 });
        double roundingOverHorizon = OracleRounding / (1 - Beta(problem));
        foreach ((int node, double value) in solution.Values.Index())
        {
            if (!double.IsFinite(value))
            {
                continue;
            }

            double low = InPapersVariable(problem, value - solution.ErrorBound);
            double high = InPapersVariable(problem, value + solution.ErrorBound);
            double nearestAllowed = Math.Clamp(exact.Values[node], low, high);
            string what = $"the MDP's value at {node}, against {choice.Method}'s bounds,";
            Expect.Equal(nearestAllowed, exact.Values[node], roundingOverHorizon, what);
        }
    }

    public void CheckPoliciesFall(ControlSample sample, int firstControl)
    {
        var options = new ControlOptions
        {
            Method = ControlMethod.PolicyIteration,
            LinearEvaluation = true,
            FirstControl = firstControl,
        };
        List<double[]> v = Iterates(solver, sample.Problem(), options).AtLeast(3);

        // V⁰ is a guess, and not the value of a policy.
        for (int k = 1; k + 1 < v.Count; k++)
        {
            Expect.AtMost(v[k + 1], v[k], LinearSolveError, "Vᵏ⁺¹ ≤ Vᵏ");
        }
    }

    private void CheckSubsolution(ControlSample sample)
    {
        ControlProblem problem = sample.Problem();
        var options = new ControlOptions { Method = ControlMethod.Monotone, MaxIterations = 3 };
        List<double[]> v = Iterates(solver, problem, options).AtLeast(2);

        foreach (double[] iterate in v)
        {
            Expect.AtMost(
                iterate,
                ReferenceEngine.Instance.Control.Apply(problem, iterate),
                LongStepRounding,
                "V ≤ TV"
            );
        }

        for (int k = 0; k + 1 < v.Count; k++)
        {
            Expect.AtMost(v[k], v[k + 1], LongStepRounding, "Vᵏ ≤ Vᵏ⁺¹");
        }
    }

    private sealed record Place(double[] Shares)
    {
        public override string ToString() => $"the place {string.Join(", ", Shares.Select(Wording.Number))}";
    }
}
