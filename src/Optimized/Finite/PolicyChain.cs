using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The Markov chain of a pair of strategies, so that L(f, g)v = r + βPv. It equals Reference's <c>GameOperators.L</c>,
/// and is fast because the transitions that are played are copied side by side once, and then applied many times.
/// </summary>
/// <remarks>βP is held as compressed rows, in which a column may repeat.</remarks>
internal sealed class PolicyChain(int n, Workers workers)
{
    /// <summary>In a policy over a <see cref="MoveGraph"/>, ends the game in place of a move.</summary>
    public const int Quit = -1;

    /// <summary>In <see cref="loadedOutcomes"/>, a row that must be copied whatever its outcome.</summary>
    private const int NoOutcome = -1;

    /// <summary>
    /// The outcomes that are played lie far apart in the model, so each is asked for this many states before it is
    /// copied.
    /// </summary>
    private const int StatesAhead = 12;

    /// <summary>
    /// An outcome is asked for at its first transition and this many further on, since it may span cache lines.
    /// </summary>
    private const int SecondPrefetch = 9;

    /// <summary>The outcome in each row, if the chain was last loaded from one outcome for each state.</summary>
    private int[]? loadedOutcomes;

    private int[] columns = [];
    private double[] weights = [];

    /// <summary>Where each state's row begins, and one entry more.</summary>
    public int[] Start { get; } = new int[n + 1];

    public int[] Columns => columns;

    /// <summary>The entries of βP.</summary>
    public double[] Weights => weights;

    public double[] Rewards { get; } = new double[n];

    private int EntryCount => Start[n];

    /// <summary>The chain of any pair of strategies.</summary>
    public void Load(MarkovGame game, Profile profile)
    {
        long work = 2L * game.Layout.Rewards.Length;
        loadedOutcomes = null;
        workers.For(n, work, (_, start, end) => WriteRowLengths(game.Layout, profile, start, end));
        for (int state = 0; state < n; state++)
        {
            Start[state + 1] += Start[state];
        }

        FitEntries();
        workers.For(n, work + EntryCount, (_, start, end) => FillRows(game, profile, start, end));
    }

    /// <summary>
    /// The chain of one outcome for each state. While the rows keep their lengths, only those that change are copied.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(MarkovGame game, int[] outcomes)
    {
        GameLayout layout = game.Layout;
        if (loadedOutcomes is null || !RowsKeepTheirLengths(layout, outcomes, loadedOutcomes))
        {
            loadedOutcomes ??= new int[n];
            Array.Fill(loadedOutcomes, NoOutcome);
            for (int state = 0; state < n; state++)
            {
                Start[state + 1] = Start[state] + layout.TransitionsIn(outcomes[state]);
            }

            FitEntries();
        }

        workers.For(n, EntryCount, (_, start, end) => CopyChangedRows(game, outcomes, loadedOutcomes, start, end));
    }

    /// <summary>The chain of one move, or <see cref="Quit"/>, for each state.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(MoveGraph graph, int[] policy, Func<int, double> rewardOfState)
    {
        loadedOutcomes = null;
        for (int state = 0; state < n; state++)
        {
            int length = policy[state] == Quit ? 0 : graph.Next(policy[state]).Length;
            Start[state + 1] = Start[state] + length;
            Rewards[state] = rewardOfState(state);
        }

        FitEntries();
        for (int state = 0; state < n; state++)
        {
            for (int entry = Start[state]; entry < Start[state + 1]; entry++)
            {
                int t = graph.Start[policy[state]] + entry - Start[state];
                columns[entry] = graph.To[t];
                weights[entry] = graph.Probability[t];
            }
        }
    }

    /// <summary>result ← r + βPv.</summary>
    /// <returns>The extents of result − v and of the result.</returns>
    public (Extent Change, Extent Values) Apply(double[] v, double[] result) =>
        workers.Reduce(
            v.Length,
            EntryCount + (2L * v.Length),
            (_, start, end) => ApplyRows(v, result, start, end),
            (a, b) => (Extent.Union(a.Change, b.Change), Extent.Union(a.Values, b.Values))
        );

    [MethodImpl(Kernel.Inline)]
    private static void Prefetch(GameLayout layout, int outcome)
    {
        int first = layout.TransitionStart.At(outcome);
        Kernel.Prefetch(layout.Successors, first);
        Kernel.Prefetch(layout.Successors, first + SecondPrefetch);
        Kernel.Prefetch(layout.Probabilities, first);
        Kernel.Prefetch(layout.Probabilities, first + SecondPrefetch);
    }

    private void FitEntries()
    {
        Kernel.Fit(ref columns, EntryCount);
        Kernel.Fit(ref weights, EntryCount);
    }

    [MethodImpl(Kernel.Inline)]
    private bool RowsKeepTheirLengths(GameLayout layout, int[] outcomes, int[] loaded)
    {
        for (int state = 0; state < n; state++)
        {
            if (
                outcomes[state] != loaded[state]
                && layout.TransitionsIn(outcomes[state]) != Start[state + 1] - Start[state]
            )
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Kernel.Hot)]
    private (Extent Change, Extent Values) ApplyRows(double[] v, double[] result, int start, int end)
    {
        int[] starts = Start;
        int[] to = columns;
        double[] p = weights;
        double[] r = Rewards;
        Extent change = Extent.Empty;
        Extent values = Extent.Empty;
        for (int state = start; state < end; state++)
        {
            double next = r.At(state) + Kernel.Gather(p, to, starts.At(state), starts.At(state + 1), v);
            result.At(state) = next;
            change = change.With(next - v.At(state));
            values = values.With(next);
        }

        return (change, values);
    }

    [MethodImpl(Kernel.Hot)]
    private void CopyChangedRows(MarkovGame game, int[] outcomes, int[] loaded, int start, int end)
    {
        GameLayout layout = game.Layout;
        int[] to = columns;
        double[] p = weights;
        double discount = game.Discount;
        for (int state = start; state < end; state++)
        {
            int coming = state + StatesAhead;
            if (coming < end && outcomes[coming] != loaded[coming])
            {
                Prefetch(layout, outcomes[coming]);
            }

            int outcome = outcomes[state];
            if (outcome == loaded[state])
            {
                continue;
            }

            loaded[state] = outcome;
            Rewards[state] = layout.Rewards.At(outcome);
            int t = layout.TransitionStart.At(outcome);
            int rowEnd = Start[state + 1];
            for (int entry = Start[state]; entry < rowEnd; entry++)
            {
                to.At(entry) = layout.Successors.At(t);
                p.At(entry) = discount * layout.Probabilities.At(t);
                t++;
            }
        }
    }

    /// <summary>Start[state + 1] ← the number of transitions of the outcomes that are played in the state.</summary>
    [MethodImpl(Kernel.Hot)]
    private void WriteRowLengths(GameLayout layout, Profile profile, int start, int end)
    {
        for (int state = start; state < end; state++)
        {
            int length = 0;
            for (int row = layout.RowStart.At(state); row < layout.RowStart.At(state + 1); row++)
            {
                if (!(profile.First.At(row) > 0))
                {
                    continue;
                }

                int reply = layout.ReplyStart(state, row);
                int outcomeEnd = layout.OutcomeStart.At(row + 1);
                for (int outcome = layout.OutcomeStart.At(row); outcome < outcomeEnd; outcome++, reply++)
                {
                    int transitions = layout.TransitionStart.At(outcome + 1) - layout.TransitionStart.At(outcome);
                    length += transitions * Kernel.Indicator(profile.Second.At(reply) > 0);
                }
            }

            Start[state + 1] = length;
        }
    }

    /// <summary>
    /// r = Σ xₖyₗ rᵏˡ, and an entry β xₖyₗ pᵏˡ for each transition of each pair (k, l) that is played.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void FillRows(MarkovGame game, Profile profile, int start, int end)
    {
        GameLayout layout = game.Layout;
        int[] to = columns;
        double[] p = weights;
        int[] successors = layout.Successors;
        double[] probabilities = layout.Probabilities;
        int entry = Start[start];
        for (int state = start; state < end; state++)
        {
            double reward = 0;
            for (int row = layout.RowStart.At(state); row < layout.RowStart.At(state + 1); row++)
            {
                if (!(profile.First.At(row) > 0))
                {
                    continue;
                }

                int reply = layout.ReplyStart(state, row);
                int outcomeEnd = layout.OutcomeStart.At(row + 1);
                for (int outcome = layout.OutcomeStart.At(row); outcome < outcomeEnd; outcome++, reply++)
                {
                    if (!(profile.Second.At(reply) > 0))
                    {
                        continue;
                    }

                    double weight = profile.First.At(row) * profile.Second.At(reply);
                    double discounted = game.Discount * weight;
                    reward += weight * layout.Rewards.At(outcome);
                    int transitionEnd = layout.TransitionStart.At(outcome + 1);
                    for (int t = layout.TransitionStart.At(outcome); t < transitionEnd; t++)
                    {
                        to.At(entry) = successors.At(t);
                        p.At(entry) = discounted * probabilities.At(t);
                        entry++;
                    }
                }
            }

            Rewards[state] = reward;
        }
    }
}
