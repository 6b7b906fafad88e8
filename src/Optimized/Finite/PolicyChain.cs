using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>The Markov chain of a pair of strategies: L(f, g)v = r + βPv, with βP as compressed rows in which a column may repeat.</summary>
internal sealed class PolicyChain(int n, Workers workers)
{
    private int[] columns = [];
    private double[] weights = [];

    public int[] Start { get; } = new int[n + 1];

    public int[] Columns => columns;

    public double[] Weights => weights;

    public double[] Rewards { get; } = new double[n];

    public void Load(MarkovGame game, Profile profile)
    {
        long work = 2L * game.Layout.Rewards.Length;
        workers.For(n, work, (_, start, end) => Count(game, profile, start, end));
        for (int s = 0; s < n; s++)
        {
            Start[s + 1] += Start[s];
        }

        Kernel.Fit(ref columns, Start[n]);
        Kernel.Fit(ref weights, Start[n]);
        workers.For(n, work + Start[n], (_, start, end) => Fill(game, profile, start, end));
    }

    /// <summary>The chain of one move per state; a negative move ends the game.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(MoveGraph graph, int[] policy, Func<int, double> reward)
    {
        for (int s = 0; s < n; s++)
        {
            (Start[s + 1], Rewards[s]) = (Start[s] + (policy[s] < 0 ? 0 : graph.Next(policy[s]).Length), reward(s));
        }

        Kernel.Fit(ref columns, Start[n]);
        Kernel.Fit(ref weights, Start[n]);
        for (int s = 0; s < n; s++)
        {
            for (int t = Start[s]; t < Start[s + 1]; t++)
            {
                int source = graph.Start[policy[s]] + t - Start[s];
                (columns[t], weights[t]) = (graph.To[source], graph.Probability[source]);
            }
        }
    }

    /// <summary>result ← r + βPv.</summary>
    /// <returns>The extents of result − v and of the result.</returns>
    public (Extent Change, Extent Values) Apply(double[] v, double[] result) =>
        workers.Reduce(v.Length, Start[^1] + (2L * v.Length), (_, start, end) => Apply(v, result, start, end), (a, b) =>
            (Extent.Union(a.Change, b.Change), Extent.Union(a.Values, b.Values)));

    [MethodImpl(Kernel.Hot)]
    private (Extent Change, Extent Values) Apply(double[] v, double[] result, int start, int end)
    {
        (int[] starts, int[] to, double[] p, double[] r) = (Start, columns, weights, Rewards);
        Extent change = Extent.Empty, values = Extent.Empty;
        for (int s = start; s < end; s++)
        {
            double next = result.At(s) = r.At(s) + Kernel.Gather(p, to, starts.At(s), starts.At(s + 1), v);
            (change, values) = (change.With(next - v.At(s)), values.With(next));
        }

        return (change, values);
    }

    [MethodImpl(Kernel.Hot)]
    private void Count(MarkovGame game, Profile profile, int start, int end)
    {
        GameLayout layout = game.Layout;
        for (int s = start; s < end; s++)
        {
            int count = 0;
            for (int row = layout.RowStart.At(s); row < layout.RowStart.At(s + 1); row++)
            {
                int first = layout.OutcomeStart.At(row), last = profile.First.At(row) > 0 ? layout.OutcomeStart.At(row + 1) : first;
                for (int outcome = first, reply = layout.ReplyStart(s, row); outcome < last; outcome++, reply++)
                {
                    int length = layout.TransitionStart.At(outcome + 1) - layout.TransitionStart.At(outcome);
                    count += length & -Unsafe.BitCast<bool, byte>(profile.Second.At(reply) > 0);
                }
            }

            Start[s + 1] = count;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Fill(MarkovGame game, Profile profile, int start, int end)
    {
        GameLayout layout = game.Layout;
        (int[] to, double[] p, int[] successors, double[] probabilities) = (columns, weights, layout.Successors, layout.Probabilities);
        for (int s = start, next = Start[start]; s < end; s++)
        {
            double reward = 0;
            for (int row = layout.RowStart.At(s); row < layout.RowStart.At(s + 1); row++)
            {
                int first = layout.OutcomeStart.At(row), last = profile.First.At(row) > 0 ? layout.OutcomeStart.At(row + 1) : first;
                for (int outcome = first, reply = layout.ReplyStart(s, row); outcome < last; outcome++, reply++)
                {
                    if (profile.Second.At(reply) > 0)
                    {
                        double weight = profile.First.At(row) * profile.Second.At(reply), discounted = game.Discount * weight;
                        reward += weight * layout.Rewards.At(outcome);
                        for (int t = layout.TransitionStart.At(outcome), stop = layout.TransitionStart.At(outcome + 1); t < stop; t++, next++)
                        {
                            (to.At(next), p.At(next)) = (successors.At(t), discounted * probabilities.At(t));
                        }
                    }
                }
            }

            Rewards[s] = reward;
        }
    }
}
