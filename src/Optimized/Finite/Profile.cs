using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>Both players' strategies as flat weights, laid out as in <see cref="GameLayout"/>.</summary>
internal sealed record Profile(double[] First, double[] Second)
{
    public Profile(GameLayout layout)
        : this(new double[layout.RowCount], new double[layout.ReplyCount])
    {
    }

    public static Profile Of(MarkovGame game, double[] max, double[] min) => game.FirstPlayer == Player.Max ? new(max, min) : new(min, max);

    public double[] Weights(MarkovGame game, Player player) => player == game.FirstPlayer ? First : Second;

    /// <summary>Hands the weights over without copying them.</summary>
    public Strategy ToStrategy(MarkovGame game, Player player) => new(game, player, Weights(game, player));
}
