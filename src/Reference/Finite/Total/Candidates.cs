using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>Strategies that may guarantee more than those proven so far.</summary>
internal sealed class Candidates(MarkovGame game, TotalBounds bounds, CancellationToken cancellation)
{
    /// <summary>Some hundreds of roundings: above those of a proof, and far below the tolerance.</summary>
    private const double Room = 1e-13;

    /// <summary>An action that is better by less than this share of its payoff only ties.</summary>
    private const double Tie = 8 * Vectors.Roundoff;

    /// <summary>
    /// So many times the largest finite payoff outweighs it at any probability that a strategy resolves.
    /// </summary>
    private const double Overwhelming = 1e20;

    private readonly GameOperators operators = new(game, cancellation);

    /// <summary>
    /// Best against the player's own guarantee. It switches only where that is strictly better, since a tied action may
    /// be one that never ends.
    /// </summary>
    public Strategy AgainstOwn(Player player)
    {
        Improvement step = ImproveAt(bounds.Of(player));
        Strategy earlier = bounds.StrategyOf(player);
        double[] payoffs = player == Player.Max ? operators.Uf(earlier, step.V) : operators.Ug(earlier, step.V);
        bool[] switches = new bool[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            double gain = Players.Sign(player) * (step.Uv[state] - payoffs[state]);
            switches[state] = gain > Tie * Math.Abs(payoffs[state]);
        }

        return Strategies.Switch(game, earlier, step.StrategyOf(player), switches);
    }

    /// <summary>Best against the opponent's guarantee.</summary>
    public Strategy AgainstOther(Player player) => ImproveAt(bounds.Of(Players.Opponent(player))).StrategyOf(player);

    /// <summary>
    /// Best at v if every term of a payoff is a little worse. A mixed strategy then has room for its rounding against a
    /// reply whose large terms cancel, such as a penalty that is risked with a tiny probability.
    /// </summary>
    public Strategy WithRoom(Player player, double[] v)
    {
        MarkovGame harder = game.WithRewards(WorseFor(player, game.Layout.Rewards));
        return new GameOperators(harder, cancellation).Improve(WorseFor(player, v)).StrategyOf(player);
    }

    private static double[] WorseFor(Player player, double[] terms)
    {
        double share = -Players.Sign(player) * Room;
        return Array.ConvertAll(terms, term => term + (share * Math.Abs(term)));
    }

    /// <summary>The policy improvement at a guarantee, with an overwhelming number for each infinity in it.</summary>
    private Improvement ImproveAt(double[] guarantee)
    {
        double largest = Math.Max(bounds.LargestValue, game.Layout.Extremes.LargestReward);
        double infinity = Math.Min(MarkovGame.LargestValue, Overwhelming * largest);
        return operators.Improve(TotalBounds.Finite(guarantee, infinity));
    }
}
