using Fractions;

namespace StochasticGames.Verification.Exact;

/// <summary>A choice that the opponent faces in a state.</summary>
/// <param name="Weight">The probability of facing it: 1, or that of the first move which the opponent sees.</param>
/// <param name="Options">What there is to choose from.</param>
internal sealed record Decision(Fraction Weight, Lottery[] Options)
{
    public Decision WithRewards(Func<Fraction, Fraction> change) =>
        new(Weight, Array.ConvertAll(Options, option => option with { Reward = change(option.Reward) }));
}
