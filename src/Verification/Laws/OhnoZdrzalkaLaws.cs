using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// The convergence results of Ohno and Zdrzałka, from any start, with the inequalities that prove them.
/// </summary>
internal sealed class OhnoZdrzalkaLaws(IGameSolver solver)
{
    private const int Cases = 80;

    /// <summary>After so many iterates a residual is mostly rounding, and shows no rate.</summary>
    private const int IteratesWithARate = 8;

    private const double JustBelowAThird = 0.33;

    /// <summary>Keeps a game strictly within condition (2).</summary>
    private const double JustBelowOne = 0.99;

    /// <summary>Up to just below the root of 1 − 3β + β² + β³, which is condition (3) for m = 1.</summary>
    private static readonly Arbitrary<GameSample> SmallDiscounts = GameGenerator.Shrinking(
        GameGenerator.Games(Payoffs.Family, Gen.Elements(0.1, JustBelowAThird, 0.35, 0.41))
    );

    private static readonly int[] Steps = [1, 2, 3, 4, 5];

    public IEnumerable<Law> All =>
        [Theorem1, Corollary, Condition2, Theorem2, VaryingSteps, ValueIteration, HoffmanKarpFalls, NestedPoliciesRise];

    public Law Theorem1 =>
        Law.ForAll(
            "Theorem 1: B′ converges under condition (3), at the rate of its proof",
            Cases,
            SmallDiscounts.AndOneOf(sample => Array.FindAll(Steps, m => MeetsCondition3(sample.Discount, m))),
            CheckTheorem1
        );

    public Law Corollary =>
        Law.ForAll("Corollary: Newton's method converges if β < 1/3", Cases, SmallDiscounts, CheckCorollary);

    public Law Condition2 => Of("Newton's method converges under condition (2)", CheckCondition2);

    public Law Theorem2 =>
        Law.ForAll(
            "Lemma 2 and Theorem 2: A′ converges from any start",
            Cases,
            GameGenerator.Quick,
            Inputs.OneOf(Steps),
            CheckTheorem2
        );

    public Law VaryingSteps => Of("A′ converges when m varies, and uses each m", CheckVaryingSteps);

    public Law ValueIteration =>
        Of("value iteration converges", sample => Converges(sample, new() { Method = GameMethod.ValueIteration }));

    public Law HoffmanKarpFalls => Of("Hoffman and Karp's iterates fall to the value", CheckHoffmanKarpFalls);

    public Law NestedPoliciesRise =>
        Law.ForAll("nested policy iteration's iterates rise to the value", Cases, GameGenerator.Discounted, sample =>
            CheckNestedPoliciesRise(sample.WithPerfectInformation())
        );

    private static Law Of(string statement, Action<GameSample> holds) =>
        Law.ForAll(statement, Cases, GameGenerator.Quick, holds);

    private static bool MeetsCondition3(double beta, int m) =>
        1 - (3 * beta) + Math.Pow(beta, m + 1) + Math.Pow(beta, m + 2) > 0;

    /// <summary>Uvₙ − vₙ for the first iterates.</summary>
    private static double[][] Residuals(GameSample sample, List<double[]> iterates)
    {
        IGameOperators operators = ReferenceEngine.Instance.Operators(sample.Build());
        return [.. iterates.Take(IteratesWithARate).Select(v => operators.U(v).Minus(v))];
    }

    /// <summary>An evaluation sums the rounding of a step over the horizon.</summary>
    private static double Slack(GameSample sample, List<double[]> iterates) =>
        Expect.Rounding(sample.LargestReward + iterates.Max(v => v.Norm())) / (1 - sample.Discount);

    /// <summary>Expects the method to reach the value from a drawn start, and returns its iterates.</summary>
    private List<double[]> Converges(GameSample sample, GameOptions options)
    {
        MarkovGame game = sample.Build();
        List<double[]> iterates = [];
        GameOptions observed = options with
        {
            Start = new Draws(sample).Vector(),
            Observer = iterate => iterates.Add([.. iterate.Values]),
        };
        GameSolution truth = ReferenceEngine.Instance.Games.Solve(game);
        solver.Converge(game, observed).ExpectWithin(truth.Lower, truth.Upper);
        return iterates;
    }

    private void CheckTheorem1(GameSample sample, int m)
    {
        double beta = sample.Discount;
        List<double[]> iterates = Converges(sample, new GameOptions { Method = GameMethod.ModifiedNewton, Steps = m });

        // λ₂, which is also the maximum norm of the matrix in (8).
        double rate = beta / (1 - beta) * (2 - Math.Pow(beta, m) - Math.Pow(beta, m + 1));
        double[][] residuals = Residuals(sample, iterates);
        for (int n = 1; n < residuals.Length; n++)
        {
            double shrunk = rate * residuals[n - 1].Norm();
            Expect.AtMost(
                residuals[n].Norm(),
                shrunk,
                Slack(sample, iterates),
                $"‖Uv − v‖ to shrink by λ₂ in step {n}"
            );
        }
    }

    private void CheckCorollary(GameSample sample)
    {
        GameSample belowAThird = sample.WithDiscount(Math.Min(sample.Discount, JustBelowAThird));
        Converges(belowAThird, new GameOptions { Method = GameMethod.Newton });
    }

    /// <summary>
    /// Blends every outcome with one common transition, until the actions matter as little as (2) asks.
    /// </summary>
    private void CheckCondition2(GameSample sample)
    {
        double own = JustBelowOne * (1 - sample.Discount) / sample.States.Length;
        GameSample blended = sample.Map(outcome => outcome.Scaled(own).AlsoTo(0, 1 - own));
        Converges(blended, new GameOptions { Method = GameMethod.Newton });
    }

    private void CheckTheorem2(GameSample sample, int m)
    {
        var options = new GameOptions { Method = GameMethod.ModifiedHoffmanKarp, Steps = m };
        List<double[]> iterates = Converges(sample, options);
        double[] xi = [.. Residuals(sample, iterates).Select(residual => Math.Max(0, residual.Max()))];
        double[] bounds = [.. xi.Select((_, n) => Math.Pow(sample.Discount, n * (m + 1)) * xi[0])];
        Expect.AtMost(xi, bounds, Slack(sample, iterates), "Uvₙ − vₙ ≤ β^(n(m + 1)) ξ₀");
    }

    private void CheckVaryingSteps(GameSample sample)
    {
        List<int> asked = [];
        var options = new GameOptions { Method = GameMethod.ModifiedHoffmanKarp, StepsByIteration = StepsAt };
        List<double[]> iterates = Converges(sample, options);
        Expect.That(
            asked.SequenceEqual(Enumerable.Range(1, iterates.Count - 1)),
            $"m was asked for at iterations {string.Join(", ", asked)}."
        );

        int StepsAt(int n)
        {
            asked.Add(n);
            return Steps[n % Steps.Length];
        }
    }

    /// <summary>The start is arbitrary, so the order holds from v₁ on.</summary>
    private void CheckHoffmanKarpFalls(GameSample sample)
    {
        List<double[]> v = Converges(sample, new GameOptions { Method = GameMethod.HoffmanKarp });
        for (int n = 2; n < v.Count; n++)
        {
            Expect.AtMost(v[n], v[n - 1], Slack(sample, v), $"iterate {n} to fall towards the value");
        }
    }

    private void CheckNestedPoliciesRise(GameSample sample)
    {
        List<double[]> v = Converges(sample, new GameOptions { Method = GameMethod.PolicyIteration });
        for (int n = 2; n < v.Count; n++)
        {
            Expect.AtMost(v[n - 1], v[n], Slack(sample, v), $"iterate {n} to rise towards the value");
        }
    }
}
