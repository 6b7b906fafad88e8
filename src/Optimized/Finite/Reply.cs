using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// One action of the opponent of a player who is held to a strategy. It is a lottery, whose k-th outcome is
/// <c>FirstOutcome + k·Stride</c>, with the held player's weight number <c>FirstWeight + k</c>.
/// </summary>
/// <remarks>A held player who moves first and is seen must play a pure strategy.</remarks>
internal readonly record struct Reply(int FirstOutcome, int Stride, int Count, int FirstWeight)
{
    /// <summary>The number of the opponent's actions in a state.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int CountIn(MarkovGame game, Player held, double[] weights, int state)
    {
        GameLayout layout = game.Layout;
        if (held != game.FirstPlayer)
        {
            return layout.RowsIn(state);
        }

        return layout.OutcomesIn(FirstPlayedRow(layout, weights, state));
    }

    [MethodImpl(Kernel.Inline)]
    public static Reply Of(MarkovGame game, Player held, double[] weights, int state, int action)
    {
        GameLayout layout = game.Layout;
        if (held != game.FirstPlayer)
        {
            // The action is a row, and the lottery runs along it.
            int row = layout.RowStart[state] + action;
            return new Reply(
                layout.OutcomeStart[row],
                Stride: 1,
                layout.OutcomesIn(row),
                layout.ReplyStart(state, row)
            );
        }

        // The action is a column, and the lottery runs down it.
        int played = FirstPlayedRow(layout, weights, state);
        int rows = game.Moves == Moves.Simultaneous ? layout.RowStart[state + 1] - played : 1;
        return new Reply(layout.OutcomeStart[played] + action, Stride: layout.OutcomesIn(played), rows, played);
    }

    [MethodImpl(Kernel.Inline)]
    private static int FirstPlayedRow(GameLayout layout, double[] weights, int state)
    {
        int row = layout.RowStart[state];
        while (weights[row] == 0)
        {
            row++;
        }

        return row;
    }
}
