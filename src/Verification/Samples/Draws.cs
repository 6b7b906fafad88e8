using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// The vectors, strategies and orders that a law tries on a game. They follow from the sample's seed, so they survive
/// shrinking.
/// </summary>
internal sealed class Draws(GameSample sample)
{
    private readonly Random random = new(sample.Salt);

    /// <summary>No entry of <see cref="Vector"/> is larger.</summary>
    public double Size { get; } = sample.RewardScale * sample.VectorScale;

    /// <summary>Half the time its entries are only 0 and ±<see cref="Size"/>, which makes ties.</summary>
    public double[] Vector()
    {
        bool hasTies = random.Next(2) == 0;
        double[] v = new double[sample.States.Length];
        for (int state = 0; state < v.Length; state++)
        {
            double share = hasTies ? random.Next(-1, 2) : (2 * random.NextDouble()) - 1;
            v[state] = Size * share;
        }

        return v;
    }

    /// <summary>A mixed strategy that plays the first action, and about half of the others.</summary>
    public Strategy Strategy(MarkovGame game, Player player)
    {
        return StochasticGames.Finite.Strategy.Create(game, player, (_, _, action) => Weight(action));

        double Weight(int action)
        {
            bool isPlayed = action == 0 || random.Next(2) == 0;
            return isPlayed ? 1 - random.NextDouble() : 0;
        }
    }

    public int[] Permutation()
    {
        int[] order = [.. Enumerable.Range(0, sample.States.Length)];
        random.Shuffle(order);
        return order;
    }
}
