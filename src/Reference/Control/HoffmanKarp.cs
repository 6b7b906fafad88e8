namespace StochasticGames.Reference.Control;

/// <summary>
/// Policy iteration for a game, nested as by Hoffman and Karp: Algorithm 3 of Alla, Falcone and Kalise, in which a
/// policy's value is what it costs against the opponent's best replies. Improving both players at once can cycle.
/// <para>Notation: the policy a has a plan for each node (see <see cref="Bellman"/>), and b a reply to it.</para>
/// <para>Stopping: as for <see cref="PolicyIteration"/>. An iteration is one policy a.</para>
/// <para>
/// Guarantee: if each policy is evaluated exactly, no value rises from one to the next, and the fixed point is reached
/// after finitely many.
/// </para>
/// </summary>
/// <param name="bellman">The mesh G and Δt.</param>
internal sealed class HoffmanKarp(Bellman bellman)
{
    /// <summary>Rounding could keep the opponent switching for ever. The next iteration goes on from there.</summary>
    private const int MostRoundsOfReplies = 1000;

    /// <param name="v0">The initial guess V⁰.</param>
    /// <param name="firstControl">The first policy's control; null for the best policy against V⁰.</param>
    /// <param name="progress">The tolerance.</param>
    public double[] Run(double[] v0, int? firstControl, Progress progress)
    {
        double[] v = v0;
        int[] a = firstControl is { } control ? Everywhere(control) : Improved(new int[v.Length], v);
        while (!progress.ShouldStop(v, bellman.T(v)))
        {
            v = Evaluate(a, v, progress.Rule);
            a = Improved(a, v);
        }

        return v;
    }

    /// <summary>The first plan with the control. A node that does not allow it takes its first plan.</summary>
    private int[] Everywhere(int control)
    {
        int replies = bellman.Scheme.Replies;
        int[] a = new int[bellman.Options.Length];
        foreach (int i in bellman.Nodes)
        {
            int first = Array.FindIndex(bellman.Options[i], option => option.Control / replies == control);
            a[i] = Math.Max(first, 0) / replies;
        }

        return a;
    }

    private int[] Improved(int[] a, double[] v) => [.. bellman.Nodes.Select(i => bellman.BestPlanAt(i, v, kept: a[i]))];

    private Option[] BestReplies(int[] a, double[] v, Option[]? current = null) =>
        [.. bellman.Nodes.Select(i => bellman.BestReplyAt(i, a[i], v, current?[i]))];

    private double[] OneStep(Option[] b, double[] v) =>
        [.. bellman.Nodes.Select(i => bellman.Scheme.Stored(b[i].Value(v)))];

    /// <summary>The opponent's own policy iteration, by elimination. Its values rise.</summary>
    private double[] Evaluate(int[] a, double[] start, StoppingRule rule)
    {
        Option[] b = BestReplies(a, start);
        for (int round = 1; ; round++)
        {
            double[] v = PolicyIteration.EvaluateByElimination(bellman, b);
            Option[] better = BestReplies(a, v, current: b);
            if (better.SequenceEqual(b) || rule.EndsEvaluation(v, OneStep(better, v)) || round == MostRoundsOfReplies)
            {
                return v;
            }

            b = better;
        }
    }
}
