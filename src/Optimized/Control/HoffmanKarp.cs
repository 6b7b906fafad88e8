using System.Runtime.CompilerServices;
using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals a step of Reference's <c>HoffmanKarp</c>: improve the controller's plans at V, then solve the opponent's
/// problem against them. A policy is a choice for each node, which names both the plan and the reply.
/// </summary>
internal sealed class HoffmanKarp(Bellman bellman, PolicyIteration linear, ControlOptions options, StoppingRule rule)
{
    /// <summary>Relative: what rounding can make of a tie.</summary>
    private const double Tie = 1e-14;

    /// <summary>Rounding could keep the opponent switching for ever. The next iteration goes on from there.</summary>
    private const int MostRoundsOfReplies = 1000;

    private readonly Mesh mesh = bellman.Mesh;
    private readonly int replies = bellman.Mesh.Scheme.Problem.Replies;

    /// <summary>One step from V, under the policy's plans and the best replies to them.</summary>
    private readonly double[] next = new double[bellman.Mesh.Grid.Count];

    private int[]? policy;

    /// <inheritdoc cref="PolicyIteration.Step"/>
    public void Step(double[] v, double[] tv)
    {
        if (policy is null && options is { Method: ControlMethod.PolicyIteration, FirstControl: { } first })
        {
            policy = Everywhere(first);
            Reply(policy, v);
        }
        else
        {
            policy ??= Everywhere(control: 0);
            Improve(policy, v, tv);
        }

        v.CopyTo(tv, 0);
        Evaluate(policy, tv);
    }

    private int[] Everywhere(int control)
    {
        int[] choices = new int[mesh.Grid.Count];
        mesh.EachLine(
            (search, origin) =>
            {
                for (int node = origin; node < origin + mesh.Length; node++)
                {
                    choices[node] = mesh.IsFixed[node] ? INodeSearch.Leaves : PlanOf(search, node, control);
                }
            }
        );
        return choices;
    }

    /// <summary>
    /// Where the first plan with a control begins. If a state constraint forbids it, the first allowed.
    /// </summary>
    private int PlanOf(INodeSearch search, int node, int control)
    {
        int? fallback = null;
        for (int first = 0; first < search.Choices(node); first += replies)
        {
            bool isWanted = search.ControlOf(node, first) / replies == control;
            if ((isWanted || fallback is null) && IsAllowed(search, node, first))
            {
                if (isWanted)
                {
                    return first;
                }

                fallback = first;
            }
        }

        return fallback ?? 0;
    }

    private bool IsAllowed(INodeSearch search, int node, int first) =>
        !mesh.Scheme.IsConstrained || Enumerable.Range(first, replies).All(choice => search.StaysInBox(node, choice));

    /// <summary>A node keeps its plan unless another is better by more than rounding.</summary>
    private void Improve(int[] current, double[] v, double[] tv)
    {
        Reply(current, v);
        for (int node = 0; node < v.Length; node++)
        {
            if (tv[node] < next[node] - (Tie * Math.Abs(next[node])))
            {
                current[node] = bellman.Choices[node];
            }
        }
    }

    /// <summary>The opponent's own policy iteration.</summary>
    private void Evaluate(int[] current, double[] v)
    {
        for (int round = 0; round < MostRoundsOfReplies; round++)
        {
            linear.EvaluateByLinearSolver(current, v);
            if (!Reply(current, v) || rule.EndsEvaluation(v, next))
            {
                return;
            }
        }
    }

    /// <summary>Puts the best replies against V into the policy, and their values into <see cref="next"/>.</summary>
    /// <returns>Whether any reply has changed.</returns>
    private bool Reply(int[] current, double[] v)
    {
        bool hasChanged = false;
        mesh.EachLine(
            [MethodImpl(Kernel.Hot)]
            (search, origin) =>
            {
                var game = (IGameSearch)search;
                for (int node = origin; node < origin + mesh.Length; node++)
                {
                    int before = current[node];
                    next[node] = mesh.IsFixed[node] ? mesh.Given[node] : game.BestReply(node, v, ref current[node]);
                    if (current[node] != before)
                    {
                        hasChanged = true;
                    }
                }
            }
        );
        return hasChanged;
    }
}
