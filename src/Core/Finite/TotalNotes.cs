namespace StochasticGames.Finite;

/// <summary>What a user must know about a total reward beyond its numbers.</summary>
internal static class TotalNotes
{
    /// <summary>Ends a state's list of edges.</summary>
    private const int NoEdge = -1;

    /// <summary>
    /// Names the states whose value is infinite, those without a bound, and those where play need not end.
    /// </summary>
    public static string[] Of(
        MarkovGame game,
        IReadOnlyList<double> lower,
        IReadOnlyList<double> upper,
        Strategy max,
        Strategy min
    )
    {
        bool[] isEndless = Endless(game, max, min);
        List<string> notes = [];
        Note($"the value is +infinity, since {Because("MAX")}, in", s => double.IsPositiveInfinity(lower[s]));
        Note($"the value is -infinity, since {Because("MIN")}, in", s => double.IsNegativeInfinity(upper[s]));
        Note("play need not end, or lasts too long, for a finite bound to be proven in", s =>
            double.IsInfinity(Width(s))
        );
        Note("under these strategies play never ends, and earns nothing more in the long run, from", s =>
            isEndless[s] && double.IsFinite(Width(s))
        );
        return [.. notes];

        double Width(int state) => upper[state] - lower[state];

        string Because(string player) =>
            game.EndlessPayoff == 0 ? $"{player} can keep earning for ever" : "the goal is not reached for sure";

        void Note(string text, Func<int, bool> applies)
        {
            int[] states = [.. Enumerable.Range(0, game.StateCount).Where(applies)];
            if (states.Length > 0)
            {
                notes.Add($"{text} {game.Describe(states)}");
            }
        }
    }

    /// <summary>The states from which the two strategies reach neither the end of the game nor an idle state.</summary>
    private static bool[] Endless(MarkovGame game, Strategy max, Strategy min)
    {
        Strategy first = game.FirstPlayer == Player.Max ? max : min;
        Strategy second = game.FirstPlayer == Player.Max ? min : max;

        // The edges into each state are chained in one list, since a list for each would take far more memory.
        int[] lastEdgeInto = new int[game.StateCount];
        Array.Fill(lastEdgeInto, NoEdge);
        List<(int From, int Earlier)> edges = [];
        bool[] isEndless = new bool[game.StateCount];
        Stack<int> ending = [];
        for (int state = 0; state < game.StateCount; state++)
        {
            bool mayEnd = AddPlayedEdges(state);
            isEndless[state] = !mayEnd && !game.IsIdle(state);
            if (!isEndless[state])
            {
                ending.Push(state);
            }
        }

        while (ending.TryPop(out int state))
        {
            for (int edge = lastEdgeInto[state]; edge != NoEdge; edge = edges[edge].Earlier)
            {
                int from = edges[edge].From;
                if (isEndless[from])
                {
                    isEndless[from] = false;
                    ending.Push(from);
                }
            }
        }

        return isEndless;

        // Returns whether what is played may end the game.
        bool AddPlayedEdges(int state)
        {
            bool mayEnd = false;
            for (int a = 0; a < game.FirstActionCount(state); a++)
            {
                for (int b = 0; first.At(state)[a] > 0 && b < game.SecondActionCount(state, a); b++)
                {
                    if (second.At(state, a)[b] == 0)
                    {
                        continue;
                    }

                    Outcome outcome = game.Outcome(state, a, b);
                    mayEnd |= outcome.MayEnd;
                    foreach (int successor in outcome.Successors)
                    {
                        edges.Add((state, lastEdgeInto[successor]));
                        lastEdgeInto[successor] = edges.Count - 1;
                    }
                }
            }

            return mayEnd;
        }
    }
}
