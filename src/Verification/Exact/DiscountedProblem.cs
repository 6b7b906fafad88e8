using Fractions;

namespace StochasticGames.Verification.Exact;

/// <summary>What the opponent can get under discounting.</summary>
internal static class DiscountedProblem
{
    /// <summary>
    /// Tv + ξγ/(1 − γ), where ξ = max(Tv − v). The k-th further step adds at most ξγᵏ, where γ is the greatest
    /// discounted mass of an option if ξ is positive, and otherwise the least.
    /// </summary>
    public static Fraction[] UpperBound(OpponentProblem problem, Fraction[] v)
    {
        Fraction[] next = problem.Apply(v);
        Fraction xi = next.Zip(v, (after, before) => after - before).Max();
        IEnumerable<Fraction> masses =
            from decisions in problem.States
            from decision in decisions
            from option in decision.Options
            select option.Mass;
        Fraction gamma = xi.IsPositive ? masses.Max() : masses.Min();
        Fraction tail = xi * gamma / (1 - gamma);
        return [.. next.Select(value => value + tail)];
    }

    /// <summary>Howard's policy iteration: solve (I − P)v = r, and improve the policy against v.</summary>
    public static Fraction[] Value(OpponentProblem problem)
    {
        int[][] policy = problem.FirstPolicy();
        Fraction[] v;
        do
        {
            Lottery[] chain = problem.Chain(policy);
            Fraction[] r = Array.ConvertAll(chain, step => step.Reward);
            v = GaussianElimination.Solve(ChainEquations.IdentityMinus(chain), r);
        } while (problem.Improve(policy, option => option.Payoff(v)));

        return v;
    }
}
