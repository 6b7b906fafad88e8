using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Orders the states so that a sweep begins next to the end of the game and works against the flow. Under random play,
/// a step of probability p has the length −log p, so the shortest way to the end is the likeliest one. The states are
/// sorted by its length, with Dijkstra's algorithm. Ties, and the states that cannot end, keep their own order.
/// Kushner's section II also starts next to the boundary, but asks for a mean flow toward it as the index rises. Here
/// the flow is toward the lower indices, so that each line reads values that the sweep has already updated.
/// </summary>
internal static class FlowOrder
{
    public static int[] Of(MarkovGame game)
    {
        var stepsInto = new List<(int From, double Length)>[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            stepsInto[state] = [];
        }

        var queue = new PriorityQueue<int, (double Distance, int State)>();
        for (int state = 0; state < game.StateCount; state++)
        {
            Dictionary<int, double> flow = UnderRandomPlay(game, state);
            foreach ((int successor, double probability) in flow)
            {
                stepsInto[successor].Add((state, Math.Max(0, -Math.Log(probability))));
            }

            double ending = game.IsIdle(state) ? 1 : 1 - flow.Values.Sum();
            queue.Enqueue(state, (LengthOfEnding(ending), state));
        }

        List<int> order = [];
        HashSet<int> placed = [];
        while (queue.TryDequeue(out int state, out (double Distance, int State) priority))
        {
            if (placed.Add(state))
            {
                order.Add(state);
                foreach ((int from, double length) in stepsInto[state])
                {
                    queue.Enqueue(from, (priority.Distance + length, from));
                }
            }
        }

        return [.. order];
    }

    /// <summary>A probability that the rounding of a row's sum can explain does not end the game.</summary>
    private static double LengthOfEnding(double probability) =>
        probability > RowSum.Accepted ? -Math.Log(probability) : double.PositiveInfinity;

    /// <summary>The probability of each successor if all pairs of actions are equally likely.</summary>
    private static Dictionary<int, double> UnderRandomPlay(MarkovGame game, int state)
    {
        List<ActionPair> pairs = ActionPair.All(game, state);
        Dictionary<int, double> flow = [];
        foreach (ActionPair pair in pairs)
        {
            Outcome outcome = game.Outcome(state, pair.First, pair.Second);
            for (int k = 0; k < outcome.Successors.Length; k++)
            {
                int successor = outcome.Successors[k];
                flow[successor] = flow.GetValueOrDefault(successor) + (outcome.Probabilities[k] / pairs.Count);
            }
        }

        return flow;
    }
}
