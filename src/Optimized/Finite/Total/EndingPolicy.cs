using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// A first policy for a <see cref="ReplyProblem"/>, under which play ends. It is grown backwards from the end. A
/// state's best move is taken as soon as it leads there; any other waits until no best move is left, the least loss
/// first.
/// </summary>
internal sealed class EndingPolicy
{
    private const int Undecided = -2;

    private readonly ReplyProblem problem;
    private readonly int[] policy;
    private readonly double[] bestAdvantage;

    /// <summary>States that have a move, and the moves into which are yet to be offered.</summary>
    private readonly Queue<int> decided = [];

    private readonly PriorityQueue<(int State, int Move), double> waitingByLoss = new();

    private EndingPolicy(ReplyProblem problem)
    {
        this.problem = problem;
        policy = new int[problem.Graph.StateCount];
        Array.Fill(policy, Undecided);
        bestAdvantage = [.. problem.QuitAdvantage];
    }

    /// <summary>A move, or <see cref="PolicyChain.Quit"/>, for each state.</summary>
    public static int[] Of(ReplyProblem problem) => new EndingPolicy(problem).Grow();

    [MethodImpl(Kernel.Hot)]
    private int[] Grow()
    {
        MoveGraph graph = problem.Graph;
        for (int move = 0; move < graph.Count; move++)
        {
            int state = graph.Owner[move];
            bestAdvantage[state] = Math.Max(bestAdvantage[state], problem.Advantage[move]);
        }

        for (int state = 0; state < graph.StateCount; state++)
        {
            Offer(state, PolicyChain.Quit, problem.QuitAdvantage[state]);
        }

        for (int move = 0; move < graph.Count; move++)
        {
            double advantageOfEnding = graph.Leak[move] > 0 ? problem.Advantage[move] : ReplyProblem.Excluded;
            Offer(graph.Owner[move], move, advantageOfEnding);
        }

        for (int count = 0; count < graph.StateCount; count++)
        {
            while (decided.Count == 0)
            {
                (int state, int move) = waitingByLoss.Dequeue();
                if (policy[state] == Undecided)
                {
                    Take(state, move);
                }
            }

            foreach (int move in graph.Into(decided.Dequeue()))
            {
                Offer(graph.Owner[move], move, problem.Advantage[move]);
            }
        }

        return policy;
    }

    [MethodImpl(Kernel.Inline)]
    private void Offer(int state, int move, double advantage)
    {
        if (policy[state] != Undecided)
        {
            return;
        }

        if (advantage == bestAdvantage[state])
        {
            Take(state, move);
        }
        else if (advantage != ReplyProblem.Excluded)
        {
            waitingByLoss.Enqueue((state, move), bestAdvantage[state] - advantage);
        }
    }

    private void Take(int state, int move)
    {
        policy[state] = move;
        decided.Enqueue(state);
    }
}
