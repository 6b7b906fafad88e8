using StochasticGames.Finite;

namespace StochasticGames.Examples;

/// <summary>
/// The dice game Pig. A player rolls until a 1 loses the turn's total, or holds and banks it. The first to reach the
/// goal wins. MAX earns 1 by winning, so a state's value is MAX's chance to win.
/// </summary>
internal sealed class PigGame(int goal)
{
    /// <summary>MAX, who begins, is to move and nobody has scored.</summary>
    public const int Start = 0;

    private int StatesPerPlayer => goal * goal * (goal + 1) / 2;

    private int Over => 2 * StatesPerPlayer;

    public MarkovGame Build()
    {
        var builder = new IndexedGameBuilder(
            Over + 1,
            new GameRules { Criterion = Criterion.Total, Moves = Moves.MaxFirst }
        );
        foreach (Player mover in new[] { Player.Max, Player.Min })
        {
            for (int mine = 0; mine < goal; mine++)
            {
                for (int theirs = 0; theirs < goal; theirs++)
                {
                    for (int turn = 0; mine + turn < goal; turn++)
                    {
                        AddState(builder, mover, mine, theirs, turn);
                    }
                }
            }
        }

        return builder.State().Build();
    }

    /// <summary>States are numbered in the order of the loops in <see cref="Build"/>.</summary>
    public int State(Player mover, int mine, int theirs, int turn) =>
        (mover == Player.Max ? 0 : StatesPerPlayer)
        + (goal * mine * ((2 * goal) - mine + 1) / 2)
        + (theirs * (goal - mine))
        + turn;

    /// <summary>Choice 0 rolls and choice 1 holds. They are rows where MAX moves, and columns where MIN does.</summary>
    private void AddState(IndexedGameBuilder builder, Player mover, int mine, int theirs, int turn)
    {
        Player other = mover == Player.Max ? Player.Min : Player.Max;
        int winningFaces = Math.Clamp(mine + turn + 7 - goal, 0, 5);
        builder
            .State()
            .Action()
            .Outcome(mover == Player.Max ? winningFaces / 6.0 : 0)
            .To(State(other, theirs, mine, 0), 1 / 6.0)
            .To(Over, winningFaces / 6.0);
        for (int face = 2; face <= 6 - winningFaces; face++)
        {
            builder.To(State(mover, mine, theirs, turn + face), 1 / 6.0);
        }

        if (turn > 0)
        {
            if (mover == Player.Max)
            {
                builder.Action();
            }

            builder.Outcome(0).To(State(other, theirs, mine + turn, 0));
        }
    }
}
