using StochasticGames.Control;
using StochasticGames.Reference.Multigrid;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Which nodes reach the target. Read as probabilities, the weights of I turn the best policy into a Markov chain, in
/// which almost any node has some chance of arriving, and so a finite time. A node counts as reaching the target only
/// if that chance is large. This is not in the paper.
/// </summary>
internal static class Reachability
{
    private const double MoreOftenThanNot = 0.5;

    /// <summary>
    /// A chain that strays into the viable set is kept there by the held controls. From just outside it that happens
    /// almost surely, and not half of the time, so more is asked of the nodes outside.
    /// </summary>
    private const double AlmostSurely = 0.9;

    /// <summary>The probabilities are only compared with those two, so they need no more accuracy than this.</summary>
    private const double Settled = 1e-6;

    /// <summary>If so many sweeps have not settled them, elimination does.</summary>
    private const int MostSweeps = 1000;

    /// <summary>For each node of a minimum-time problem, whether it counts as reaching the target.</summary>
    public static bool[] Reaches(Bellman bellman, double[] v)
    {
        double[] arrival = ArrivalProbabilities(bellman, v);
        bool[] excluded = bellman.Excluded!;

        // A viable set without an interior, as behind a point target in a strong current, catches no chain.
        double leastOutside = ViableSetHasInterior(bellman, v) ? AlmostSurely : MoreOftenThanNot;
        bool[] reaches = new bool[v.Length];
        for (int i = 0; i < v.Length; i++)
        {
            reaches[i] = arrival[i] >= (excluded[i] ? leastOutside : MoreOftenThanNot);
        }

        return reaches;
    }

    /// <summary>Solves pᵢ = Σⱼ λᵢⱼ pⱼ by Gauss–Seidel from above, with the earliest node first.</summary>
    private static double[] ArrivalProbabilities(Bellman bellman, double[] v)
    {
        Option[] policy = bellman.ArgMin(v);
        double[] p = new double[v.Length];
        List<int> underWay = [];
        foreach (int i in bellman.Nodes)
        {
            if (Kruzhkov.IsFiniteTime(v[i]))
            {
                p[i] = 1;
                if (!policy[i].Arrives)
                {
                    underWay.Add(i);
                }
            }
        }

        int[] order = [.. underWay.OrderBy(i => v[i])];
        double change;
        int sweeps = 0;
        do
        {
            sweeps++;
            if (sweeps > MostSweeps)
            {
                LingeringChain.Settle(
                    policy,
                    order,
                    option => Discount(bellman.Scheme, option),
                    p,
                    bellman.Cancellation
                );
                break;
            }

            change = 0;
            foreach (int i in order.Until(bellman.Cancellation))
            {
                // An option's weights are the λᵢⱼ times its discount. One that never moves must not divide by 0.
                double discount = Discount(bellman.Scheme, policy[i]);
                double movesOn = Math.Max(discount - policy[i].WeightOf(i), Roundoff * discount);
                double next = policy[i].FutureWithout(i, p) / movesOn;
                change = Math.Max(change, p[i] - next);
                p[i] = next;
            }
        } while (change > Settled);

        return p;
    }

    /// <summary>
    /// An option that loses weight is a single step. The weights of any other add up to its discount.
    /// </summary>
    private static double Discount(Scheme scheme, Option option) =>
        option.IsObstructed ? scheme.Beta : Interpolation.TotalWeight(option.Next);

    /// <summary>Whether some node and all around it are viable, outside the target, and have a finite time.</summary>
    private static bool ViableSetHasInterior(Bellman bellman, double[] v)
    {
        List<int> around = [];
        for (int i = 0; i < v.Length; i++)
        {
            bellman.Scheme.Grid.ListAround(i, radius: 1, around);
            if (around.TrueForAll(IsOnTheWay))
            {
                return true;
            }
        }

        return false;

        bool IsOnTheWay(int i) => !bellman.Excluded![i] && v[i] > Kruzhkov.AtTarget && Kruzhkov.IsFiniteTime(v[i]);
    }
}
