using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Turns V into the values that are reported. Interpolation gives almost any node some chance of reaching the target,
/// so a node counts as unreachable unless the scheme's chain arrives from it as often as <see cref="ArrivalRule"/>
/// asks.
/// </summary>
internal static class Reachability
{
    /// <summary>The probabilities are only compared with a threshold.</summary>
    private const double Settled = 1e-6;

    /// <summary>In the units of <see cref="Workers"/>.</summary>
    private const long WorkPerLogarithm = 16;

    /// <param name="mesh">The mesh.</param>
    /// <param name="v">The iterate.</param>
    /// <param name="arrival">The probability of arriving from each node, if it is known.</param>
    /// <param name="noValue">What a node without a value reports.</param>
    /// <param name="values">Receives the values.</param>
    public static void Write(Mesh mesh, double[] v, double[]? arrival, double noValue, double[] values)
    {
        ArrivalRule? rule = arrival is null ? null : new ArrivalRule(mesh, v);
        mesh.Workers.For(v.Length, WorkPerLogarithm * v.Length, mesh.Scheme.IsTimed ? WriteTimes : WriteCosts);

        [MethodImpl(Kernel.Hot)]
        void WriteCosts(int worker, int first, int end)
        {
            bool[]? excluded = mesh.Excluded;
            for (int node = first; node < end; node++)
            {
                values[node] = excluded is not null && excluded[node] ? noValue : v[node];
            }
        }

        [MethodImpl(Kernel.Hot)]
        void WriteTimes(int worker, int first, int end)
        {
            double mu = mesh.Scheme.Settings.Rate;
            for (int node = first; node < end; node++)
            {
                bool isReached = v[node] < Scheme.Never && (rule is null || rule.Accepts(node, arrival![node]));

                // It is subtracted from 0 so that the target has the time 0, and not −0.
                values[node] = isReached ? 0 - (Math.Log(-v[node]) / mu) : noValue;
            }
        }
    }

    /// <summary>The probability that the chain of the choices at v arrives; null where none can be lost.</summary>
    [MethodImpl(Kernel.Hot)]
    public static double[]? Arrival(Bellman bellman, double[] v)
    {
        Mesh mesh = bellman.Mesh;
        if (!mesh.Scheme.IsTimed || (mesh.Listed is null && !v.AsSpan().Contains(Scheme.Never)))
        {
            return null;
        }

        // A choice that pays anything ends at the target. The others are visited with the earliest first.
        var chain = PolicyChain.Of(mesh, bellman.Choices);
        int[] order =
        [
            .. Enumerable.Range(0, v.Length).Where(node => v[node] < Scheme.Never && chain.Costs[node] == 0),
        ];
        mesh.Cancellation.ThrowIfCancellationRequested();
        Sort(Array.ConvertAll(order, node => v[node]), order, mesh.Cancellation);
        double[] arrives = Array.ConvertAll(v, value => value < Scheme.Never ? 1.0 : 0);
        double change;
        int sweeps = 0;
        do
        {
            sweeps++;
            if (Thresholds.MostSweepsOfArrival.IsExceededBy(sweeps))
            {
                LingeringChain.Settle(mesh, chain.Matrix, order, node => DiscountOf(bellman, node), arrives);
                break;
            }

            change = 0;
            foreach (int node in order)
            {
                mesh.Cancellation.ThrowIfCancellationRequested();
                double next = Relaxed(chain.Matrix, node, DiscountOf(bellman, node), arrives);
                change = Math.Max(change, arrives[node] - next);
                arrives[node] = next;
            }
        } while (change > Settled);

        return arrives;
    }

    /// <summary>What the weights of a node's choice would add up to if none were lost.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double DiscountOf(Bellman bellman, int node)
    {
        int choice = bellman.Choices[node];
        if (choice != INodeSearch.Leaves && bellman.Mesh.Listed?[node] is { } options)
        {
            return options[choice].Discount;
        }

        return bellman.Mesh.Scheme.Beta;
    }

    /// <summary>Equals Σ_{j≠i} wᵢⱼ pⱼ/(discount − wᵢᵢ). A choice that never moves must not divide by 0.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double Relaxed(CsrMatrix weights, int node, double discount, double[] p)
    {
        double movesOn = discount;
        double others = 0;
        for (int t = weights.Start[node]; t < weights.Start[node + 1]; t++)
        {
            if (weights.Columns[t] == node)
            {
                movesOn -= weights.Values[t];
            }
            else
            {
                others += weights.Values[t] * p[weights.Columns[t]];
            }
        }

        return others / Math.Max(movesOn, Kernel.Roundoff * discount);
    }

    /// <summary>Sorts the nodes by their keys. A long list is first split at a key, as in quicksort.</summary>
    internal static void Sort(Span<double> keys, Span<int> nodes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!Thresholds.MostNodesSortedAtOnce.IsExceededBy(keys.Length))
        {
            keys.Sort(nodes);
            return;
        }

        double pivot = (TensorPrimitives.Min<double>(keys) + TensorPrimitives.Max<double>(keys)) / 2;
        int below = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            if (keys[i] < pivot)
            {
                (keys[i], keys[below]) = (keys[below], keys[i]);
                (nodes[i], nodes[below]) = (nodes[below], nodes[i]);
                below++;
            }
        }

        // With none below, the keys are equal up to rounding.
        if (below > 0)
        {
            Sort(keys[..below], nodes[..below], cancellation);
            Sort(keys[below..], nodes[below..], cancellation);
        }
    }
}
