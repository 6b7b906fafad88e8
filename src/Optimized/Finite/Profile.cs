using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>Both players' strategies as flat weights, laid out as in <see cref="GameLayout"/>.</summary>
/// <param name="First">The first player's weight on each row.</param>
/// <param name="Second">The second player's weights, from <see cref="GameLayout.ReplyStart"/> on.</param>
internal sealed record Profile(double[] First, double[] Second)
{
    public Profile(GameLayout layout)
        : this(new double[layout.RowCount], new double[layout.ReplyCount]) { }

    /// <summary>Joins one player's weights with the opponent's, without copying them.</summary>
    public static Profile Of(MarkovGame game, Player player, double[] own, double[] opponent) =>
        player == game.FirstPlayer ? new Profile(own, opponent) : new Profile(opponent, own);

    /// <summary>Copies one player's weights in one state.</summary>
    public static void CopyChoice(MarkovGame game, Player player, int state, double[] from, double[] to)
    {
        int start = ChoiceStart(game, player, state);
        int end = ChoiceStart(game, player, state + 1);
        from.AsSpan(start..end).CopyTo(to.AsSpan(start..end));
    }

    public double[] Weights(MarkovGame game, Player player) => player == game.FirstPlayer ? First : Second;

    public Profile Copy() => new([.. First], [.. Second]);

    /// <summary>Hands the weights over without copying them.</summary>
    public Strategy ToStrategy(MarkovGame game, Player player) => new(game, player, Weights(game, player));

    [MethodImpl(Kernel.Inline)]
    private static int ChoiceStart(MarkovGame game, Player player, int state)
    {
        int firstRow = game.Layout.RowStart[state];
        return player == game.FirstPlayer ? firstRow : game.Layout.ReplyStart(state, firstRow);
    }
}
