using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The order of <see cref="SweepOrder.Flow"/>: states by their distance from the end of the game, where a step's length
/// is −log of its probability under random play. Ties go by number, and states that cannot end come last.
/// </summary>
/// <remarks>
/// It equals the order of Reference's <c>FlowOrder</c>. Dijkstra's algorithm runs backwards over one flat array of
/// steps, so nothing is allocated for each state.
/// </remarks>
internal sealed class FlowOrder
{
    /// <summary>Ends a list of steps.</summary>
    private const int NoStep = -1;

    private readonly MarkovGame game;

    /// <summary>The steps of all states: one for each distinct successor.</summary>
    private readonly GrowingArray<Step> steps = new();

    /// <summary>For each state, the last step listed that leads to it.</summary>
    private readonly int[] lastStepInto;

    /// <summary>The shortest way to the end that is known for each state.</summary>
    private readonly double[] distance;

    private FlowOrder(MarkovGame game)
    {
        this.game = game;
        lastStepInto = new int[game.StateCount];
        Array.Fill(lastStepInto, NoStep);
        distance = new double[game.StateCount];
    }

    public static int[] Of(MarkovGame game)
    {
        var flow = new FlowOrder(game);
        for (int state = 0; state < game.StateCount; state++)
        {
            double ending = 1 - flow.ListSteps(state);
            if (game.IsIdle(state))
            {
                ending = 1;
            }

            flow.distance[state] = ending > RowSum.Accepted ? Length(ending) : double.PositiveInfinity;
        }

        return flow.NearestFirst();
    }

    private static double Length(double probability) => Math.Max(0, -Math.Log(probability));

    /// <summary>Lists a state's steps, and returns the sum of their probabilities.</summary>
    [MethodImpl(Kernel.Hot)]
    private double ListSteps(int state)
    {
        GameLayout layout = game.Layout;
        int outcomes = layout.FirstOutcome(state + 1) - layout.FirstOutcome(state);
        int firstStep = steps.Count;
        int end = layout.FirstTransition(state + 1);
        for (int t = layout.FirstTransition(state); t < end; t++)
        {
            int successor = layout.Successors[t];
            if (lastStepInto[successor] < firstStep)
            {
                steps.Add(new Step { From = state, Earlier = lastStepInto[successor] });
                lastStepInto[successor] = steps.Count - 1;
            }

            steps[lastStepInto[successor]].Probability += layout.Probabilities[t] / outcomes;
        }

        double total = 0;
        foreach (Step step in steps.From(firstStep))
        {
            total += step.Probability;
        }

        return total;
    }

    [MethodImpl(Kernel.Hot)]
    private int[] NearestFirst()
    {
        var queue = new PriorityQueue<int, (double Distance, int State)>(distance.Length);
        for (int state = 0; state < distance.Length; state++)
        {
            queue.Enqueue(state, (distance[state], state));
        }

        int[] order = new int[distance.Length];
        bool[] isPlaced = new bool[distance.Length];
        int placed = 0;
        while (placed < order.Length)
        {
            int state = queue.Dequeue();
            if (isPlaced[state])
            {
                continue;
            }

            isPlaced[state] = true;
            order[placed] = state;
            placed++;
            for (int k = lastStepInto[state]; k != NoStep; k = steps[k].Earlier)
            {
                int from = steps[k].From;
                double through = distance[state] + Length(steps[k].Probability);
                if (through < distance[from])
                {
                    distance[from] = through;
                    queue.Enqueue(from, (through, from));
                }
            }
        }

        return order;
    }

    private struct Step
    {
        public int From;

        /// <summary>The step listed before this one that leads to the same state.</summary>
        public int Earlier;

        public double Probability;
    }
}
