using StochasticGames.Charts;
using StochasticGames.MeanField;
using static StochasticGames.Papers.Measurement;

namespace StochasticGames.Papers.CamilliTang;

/// <summary>
/// The paper prints no numbers, so its estimates and rates are measured, in the norms of <see cref="Norms"/>.
/// </summary>
internal static class Experiments
{
    /// <summary>Small enough for the corollaries, and large enough for a dozen steps above rounding.</summary>
    public const double SmallSigma = 0.3;

    /// <summary>The tolerance at which the two methods are compared.</summary>
    private const double ComparisonTolerance = 1e-7;

    /// <summary>The last k in the figure of Laurière, Song and Tang.</summary>
    private const int LastPlottedStep = 20;

    /// <summary>So many steps later, the policy stands in for the limit, to five digits of the last distance.</summary>
    private const int StepsToLimit = 12;

    public static Paper Paper { get; } =
        new(
            "camilli-tang",
            "F. Camilli and Q. Tang, Rates of convergence for the policy iteration method "
                + "for Mean Field Games systems, Journal of Mathematical Analysis and Applications 512 (2022)",
            nameof(CamilliTang),
            [
                new Experiment("3.1", "finite horizon", Estimates.OfTheorem31),
                new Experiment("3.2", "finite horizon", Rates.OfCorollary32),
                new Experiment("3.6", "no coupling", Rates.OfRemark36),
                new Experiment("4.3", "ergodic", Estimates.OfTheorem43),
                new Experiment("4.5", "ergodic", Rates.OfCorollary45),
                new Experiment("5", "against Newton", AgainstNewton),
                new Experiment("lauriere-song-tang", "congestion", Congestion),
            ]
        );

    /// <summary>Section 5: policy iteration is Newton's method without the blocks off the diagonal.</summary>
    private static IEnumerable<Finding> AgainstNewton(Engine engine)
    {
        IEnumerable<Finding> finiteHorizon = CompareMethods(
            engine,
            "finite horizon",
            Rates.FiniteHorizonGame(sigma: 1)
        );
        IEnumerable<Finding> ergodic = CompareMethods(engine, "ergodic", Rates.ErgodicGame(sigma: 1));
        return finiteHorizon.Concat(ergodic);
    }

    private static IEnumerable<Finding> CompareMethods(Engine engine, string row, MeanFieldProblem problem)
    {
        var policies = new Trace(engine, problem, MeanFieldMethod.PolicyIteration, tolerance: ComparisonTolerance);
        var newton = new Trace(engine, problem, MeanFieldMethod.Newton, tolerance: ComparisonTolerance);

        // Each density may be off by the tolerance.
        double distance = policies.Solution.Density.Zip(newton.Solution.Density, (a, b) => Math.Abs(a - b)).Max();
        bool agree = distance <= 2 * ComparisonTolerance * newton.Solution.Density.Max();
        yield return Claim(
            row,
            "policy iteration's steps",
            policies.Solution.Iterations,
            holds: policies.Solution.Converged && agree,
            "at σ = 1, policy iteration finds Newton's solution"
        );
        yield return Claim(
            row,
            "Newton's steps",
            newton.Solution.Iterations,
            holds: newton.Solution.Converged && newton.Last < policies.Last,
            "the full Jacobian needs fewer steps than its diagonal blocks"
        );

        Curve[] curves = [Rates.StepCurve("policy iteration", policies), Rates.StepCurve("Newton", newton)];
        yield return new Drawing("newton-" + row.Replace(' ', '-'), Rates.StepFigure($"{row}, σ = 1", curves));
    }

    /// <summary>The distance of each policy to the limit, which the paper's reference [19] plots.</summary>
    private static IEnumerable<Finding> Congestion(Engine engine)
    {
        var trace = new Trace(engine, Problems.Congestion, maxIterations: LastPlottedStep + StepsToLimit, tolerance: 0);
        int limit = trace.Last + 1;
        List<(double K, double Distance)> points = [];
        for (int k = 0; k <= LastPlottedStep; k++)
        {
            double distance = trace.PolicyDistance(k, limit);
            points.Add((k, distance));
            yield return new Measurement($"k={Wording.Number(k)}", "‖qᵏ − q*‖∞", distance);
        }

        var curve = new Curve("", [.. points]);
        var chart = new LineChart("Example 1 of Laurière, Song and Tang", "k", "distance to the limit policy", [curve])
        {
            LogY = true,
        };
        yield return new Drawing("lauriere-song-tang", new Figure([chart]));
    }
}
