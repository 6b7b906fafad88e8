using Fractions;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Exact;

/// <summary>One step of play: a reward, and the probability of each next state times the discount.</summary>
internal sealed record Lottery(Fraction Reward, IReadOnlyDictionary<int, Fraction> Next)
{
    /// <summary>The game ends, and nothing is paid.</summary>
    public static Lottery End { get; } = new(Fraction.Zero, new Dictionary<int, Fraction>());

    /// <summary>The discounted probability that play goes on.</summary>
    public Fraction Mass => Next.Values.Sum();

    /// <summary>The step that follows an action of the first player and one of the second.</summary>
    public static Lottery Of(MarkovGame game, int state, int first, int second)
    {
        Outcome outcome = game.Outcome(state, first, second);

        // Without a discount, a row that sums to 1 within rounding stands for one that does so exactly.
        bool losesMass = game.Discount < 1 || outcome.MayEnd;
        Fraction[] probabilities = losesMass
            ? Rationals.Of(outcome.Probabilities)
            : Rationals.Distribution(outcome.Probabilities);

        Fraction discount = Rationals.Of(game.Discount);
        Dictionary<int, Fraction> next = [];
        for (int k = 0; k < outcome.Successors.Length; k++)
        {
            Add(next, outcome.Successors[k], discount * probabilities[k]);
        }

        return new Lottery(Rationals.Of(outcome.Reward), next);
    }

    /// <summary>The step that takes each of the parts with the probability of its weight.</summary>
    public static Lottery Mix(Fraction[] weights, Lottery[] parts)
    {
        Fraction reward = Fraction.Zero;
        Dictionary<int, Fraction> next = [];
        foreach ((Fraction weight, Lottery part) in weights.Zip(parts))
        {
            if (weight.IsZero)
            {
                continue;
            }

            reward += weight * part.Reward;
            foreach ((int state, Fraction probability) in part.Next)
            {
                Add(next, state, weight * probability);
            }
        }

        return new Lottery(reward, next);
    }

    /// <summary>Pv.</summary>
    public Fraction Expectation(Fraction[] v) => Next.Select(step => step.Value * v[step.Key]).Sum();

    /// <summary>r + Pv.</summary>
    public Fraction Payoff(Fraction[] v) => Reward + Expectation(v);

    private static void Add(Dictionary<int, Fraction> next, int state, Fraction probability) =>
        next[state] = next.GetValueOrDefault(state, Fraction.Zero) + probability;
}
