namespace StochasticGames.Finite;

/// <summary>
/// A stationary strategy: in each state, a probability for each action. A player who moves second has a reply to every
/// action of the first, so that the strategy holds against any opponent.
/// </summary>
/// <remarks>
/// Probabilities sum to 1 up to rounding. The strategy meant is the one with them scaled to sum to 1 exactly.
/// </remarks>
public sealed class Strategy
{
    private readonly MarkovGame game;

    internal Strategy(MarkovGame game, Player player, double[] weights)
    {
        this.game = game;
        Player = player;
        Weights = weights;
    }

    /// <summary>Whose strategy this is.</summary>
    public Player Player { get; }

    /// <summary>Whether the player sees the other's action before choosing.</summary>
    public bool IsReply => game.Moves != Moves.Simultaneous && Player != game.FirstPlayer;

    /// <summary>
    /// A weight per row for the first player; for the second, see <see cref="GameLayout.ReplyStart"/>.
    /// </summary>
    internal double[] Weights { get; }

    /// <summary>Makes a strategy from <c>weight(state, seen, action)</c>.</summary>
    /// <param name="game">The game to play.</param>
    /// <param name="player">The side to play.</param>
    /// <param name="weight">
    /// Not negative. <c>seen</c> is the first player's action where the player replies to it, and otherwise 0.
    /// </param>
    /// <returns>The strategy, with the weights of each choice scaled to sum to 1.</returns>
    /// <exception cref="InvalidInputException">
    /// A weight is negative or not finite, or all of a choice's are 0.
    /// </exception>
    public static Strategy Create(MarkovGame game, Player player, Func<int, int, int, double> weight)
    {
        ArgumentNullException.ThrowIfNull(game);
        ArgumentNullException.ThrowIfNull(weight);
        int count = player == game.FirstPlayer ? game.Layout.RowCount : game.Layout.ReplyCount;
        var strategy = new Strategy(game, player, new double[count]);
        for (int state = 0; state < game.StateCount; state++)
        {
            int choices = strategy.IsReply ? game.FirstActionCount(state) : 1;
            for (int seen = 0; seen < choices; seen++)
            {
                Span<double> choice = strategy.Choice(state, seen);
                for (int action = 0; action < choice.Length; action++)
                {
                    choice[action] = weight(state, seen, action);
                }

                strategy.Normalize(state, choice);
            }
        }

        return strategy;
    }

    /// <summary>The probability of each action in a state.</summary>
    /// <param name="state">The state.</param>
    /// <param name="seen">The first player's action. It is ignored unless <see cref="IsReply"/> is true.</param>
    /// <returns>A probability for each of the player's actions, in their order.</returns>
    /// <exception cref="ArgumentNullException">The player replies, and <paramref name="seen"/> is missing.</exception>
    public ReadOnlySpan<double> At(int state, int? seen = null)
    {
        if (!IsReply)
        {
            return Choice(state, seen: 0);
        }

        if (seen is null)
        {
            throw new ArgumentNullException(nameof(seen), "This player moves second: say which action it replies to.");
        }

        return Choice(state, seen.Value);
    }

    /// <summary>Refuses a strategy of the other player, or of a game with other actions.</summary>
    internal void CheckFits(MarkovGame other, Player player)
    {
        bool hasSameActions =
            other.Moves == game.Moves
            && AreEqual(other.Layout.RowStart, game.Layout.RowStart)
            && AreEqual(other.Layout.OutcomeStart, game.Layout.OutcomeStart);
        if (!hasSameActions || player != Player)
        {
            string name = player.ToString().ToUpperInvariant();
            throw new InvalidInputException($"expected a strategy of {name} for this game");
        }
    }

    internal double[] WeightsFor(MarkovGame other, Player player)
    {
        CheckFits(other, player);
        return Weights;
    }

    private static bool AreEqual(int[] a, int[] b) => a == b || a.AsSpan().SequenceEqual(b);

    private void Normalize(int state, Span<double> choice)
    {
        double sum = RowSum.Of(choice);
        bool isUsable = sum > 0 && double.IsFinite(sum);
        foreach (ref double p in choice)
        {
            isUsable &= p >= 0;
            p /= sum;
        }

        if (!isUsable)
        {
            string name = Wording.Quote(game.StateName(state));
            throw new InvalidInputException(
                $"state {name}: a strategy's weights must be finite, not negative, and not all 0"
            );
        }
    }

    private Span<double> Choice(int state, int seen)
    {
        if (Player == game.FirstPlayer)
        {
            return Weights.AsSpan(game.Row(state, 0), game.FirstActionCount(state));
        }

        int first = game.Layout.ReplyStart(state, game.Row(state, seen));
        return Weights.AsSpan(first, game.SecondActionCount(state, seen));
    }
}
