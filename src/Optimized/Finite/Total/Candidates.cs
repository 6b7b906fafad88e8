using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>The weights of strategies that may guarantee more than those proven so far.</summary>
internal sealed class Candidates(Sweeps sweeps, TotalBounds bounds)
{
    /// <summary>Some hundreds of roundings: above those of a proof, and far below the tolerance.</summary>
    private const double Room = 1e-13;

    /// <summary>A gain of this share of a payoff may be rounding alone.</summary>
    private const double TieShare = 8 * Kernel.Roundoff;

    /// <summary>
    /// This many times any finite payoff outweighs it, at any probability that a strategy in doubles resolves.
    /// </summary>
    private const double InfinityFactor = 1e20;

    private readonly MarkovGame game = sweeps.Game;

    /// <summary>Uv, the payoff of the saddle strategies.</summary>
    private readonly double[] saddlePayoff = new double[sweeps.Game.StateCount];

    /// <summary>U_f v or U_g v, the payoff of the proven strategy.</summary>
    private readonly double[] provenPayoff = new double[sweeps.Game.StateCount];

    /// <summary>
    /// Best against the player's own guarantee. It switches only where that is strictly better, since a tied action may
    /// be one that never ends.
    /// </summary>
    public double[] AgainstOwn(Player player)
    {
        double[] v = FiniteGuarantee(player);
        double[] weights = [.. bounds.Profile.Weights(game, player)];
        double[] roomForReplies = sweeps.Profile.Weights(game, player.Opponent());
        sweeps.Against(player, Profile.Of(game, player, weights, roomForReplies), v, provenPayoff);
        sweeps.Improve(v, saddlePayoff);

        double[] saddleWeights = sweeps.Profile.Weights(game, player);
        double sign = player.Sign();
        for (int state = 0; state < v.Length; state++)
        {
            double gain = sign * (saddlePayoff[state] - provenPayoff[state]);
            if (gain > TieShare * Math.Abs(provenPayoff[state]))
            {
                Profile.CopyChoice(game, player, state, from: saddleWeights, to: weights);
            }
        }

        return weights;
    }

    /// <summary>Best against the opponent's guarantee.</summary>
    public double[] AgainstOther(Player player)
    {
        sweeps.Improve(FiniteGuarantee(player.Opponent()), saddlePayoff);
        return [.. sweeps.Profile.Weights(game, player)];
    }

    /// <summary>
    /// Best at v if every term of a payoff is a little worse. A mixed strategy then has room for its rounding against a
    /// reply whose large terms cancel, such as a penalty that is risked with a tiny probability.
    /// </summary>
    public double[] WithRoom(Player player, double[] v)
    {
        double against = -player.Sign() * Room;
        var harder = new Sweeps(game.WithRewards(Worse(game.Layout.Rewards)), sweeps.Workers, sweeps.Cancellation);
        harder.Improve(Worse(v), saddlePayoff);
        return harder.Profile.Weights(game, player);

        double[] Worse(double[] terms) => Array.ConvertAll(terms, term => term + (against * Math.Abs(term)));
    }

    /// <summary>A player's guarantee, with a huge number in place of infinity so that it can be swept.</summary>
    private double[] FiniteGuarantee(Player player)
    {
        double largest = Math.Max(bounds.LargestValue, game.Layout.Extremes.LargestReward);
        return TotalBounds.Finite(bounds.Of(player), Math.Min(MarkovGame.LargestValue, InfinityFactor * largest));
    }
}
