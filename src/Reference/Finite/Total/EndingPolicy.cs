namespace StochasticGames.Reference.Finite;

/// <summary>The first policy of a proof. Play must end under it, or its linear system would be singular.</summary>
internal static class EndingPolicy
{
    /// <summary>Grows the policy backwards from the end of the game, with the most advantageous moves first.</summary>
    /// <param name="stateCount">The number of states.</param>
    /// <param name="moves">Moves that can end the game from every state.</param>
    public static Move[] Of(int stateCount, List<Move> moves)
    {
        var movesInto = new List<Move>[stateCount];
        for (int state = 0; state < stateCount; state++)
        {
            movesInto[state] = [];
        }

        foreach (Move move in moves)
        {
            foreach (Transition transition in move.Next)
            {
                movesInto[transition.State].Add(move);
            }
        }

        var queue = new PriorityQueue<Move, double>(ByAdvantage(moves.FindAll(move => move.MayEnd)));
        var policy = new Move[stateCount];
        HashSet<int> settled = [];
        while (queue.Count > 0)
        {
            Move move = queue.Dequeue();
            if (settled.Add(move.State))
            {
                policy[move.State] = move;
                queue.EnqueueRange(ByAdvantage(movesInto[move.State]));
            }
        }

        return policy;
    }

    /// <summary>The queue gives the least priority first.</summary>
    private static List<(Move Move, double Priority)> ByAdvantage(List<Move> moves) =>
        moves.ConvertAll(move => (move, -move.Advantage));
}
