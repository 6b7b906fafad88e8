namespace StochasticGames.Finite;

/// <summary>
/// The rewards that two strategies are paid again and again, which are all that their gain depends on.
/// </summary>
/// <param name="Gain">The largest positive one, or 0.</param>
/// <param name="Loss">The size of the largest negative one, or 0.</param>
internal readonly record struct RecurrentPayoffs(double Gain, double Loss)
{
    public static RecurrentPayoffs Of(MarkovGame game, Strategy max, Strategy min)
    {
        Strategy first = game.FirstPlayer == Player.Max ? max : min;
        Strategy second = game.FirstPlayer == Player.Max ? min : max;
        var successors = new List<int>?[game.StateCount];
        var predecessors = new List<int>?[game.StateCount];
        var paid = new RecurrentPayoffs[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            for (int a = 0; a < game.FirstActionCount(state); a++)
            {
                for (int b = 0; b < game.SecondActionCount(state, a); b++)
                {
                    if (first.At(state)[a] == 0 || second.At(state, a)[b] == 0)
                    {
                        continue;
                    }

                    Outcome outcome = game.Outcome(state, a, b);
                    paid[state] = paid[state].With(new RecurrentPayoffs(outcome.Reward, -outcome.Reward));
                    foreach (int next in outcome.Successors)
                    {
                        (successors[state] ??= []).Add(next);
                        (predecessors[next] ??= []).Add(state);
                    }
                }
            }
        }

        bool[] recurrent = Recurrent(successors, predecessors);
        RecurrentPayoffs all = default;
        for (int state = 0; state < game.StateCount; state++)
        {
            all = recurrent[state] ? all.With(paid[state]) : all;
        }

        return all;
    }

    /// <summary>
    /// Searches backwards from each state that no earlier search has met. A start can then lead only to later starts,
    /// so one that leads to none lies in a class that is never left.
    /// </summary>
    private static bool[] Recurrent(List<int>?[] successors, List<int>?[] predecessors)
    {
        bool[] met = new bool[successors.Length];
        Stack<int> starts = [];
        for (int state = 0; state < met.Length; state++)
        {
            if (!met[state])
            {
                starts.Push(state);
                Mark(state, predecessors, met);
            }
        }

        bool[] leadsToLater = new bool[met.Length];
        bool[] recurrent = new bool[met.Length];
        foreach (int start in starts)
        {
            if (!leadsToLater[start])
            {
                Mark(start, predecessors, leadsToLater);
                Mark(start, successors, recurrent);
            }
        }

        return recurrent;
    }

    private static void Mark(int start, List<int>?[] neighbours, bool[] marked)
    {
        Stack<int> open = new([start]);
        marked[start] = true;
        while (open.TryPop(out int state))
        {
            foreach (int next in neighbours[state] ?? [])
            {
                if (!marked[next])
                {
                    marked[next] = true;
                    open.Push(next);
                }
            }
        }
    }

    private RecurrentPayoffs With(RecurrentPayoffs other) =>
        new(Math.Max(Gain, other.Gain), Math.Max(Loss, other.Loss));
}
