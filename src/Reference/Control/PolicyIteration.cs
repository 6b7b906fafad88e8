using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Policy iteration (PI): Algorithm 3 of Alla, Falcone and Kalise.
/// <para>Notation: V has a value for each node, and the policy a has an <see cref="Option"/> for each.</para>
/// <para>
/// Stopping: as for <see cref="ValueIteration"/>. An iteration is one policy, however its value is found. TV is
/// computed only for the error bound.
/// </para>
/// <para>
/// Guarantee: if each policy is evaluated exactly, no value rises from one policy to the next, and the fixed point
/// of (2.6) is reached after finitely many. The iteration (3.1), which is the default, is not exact.
/// </para>
/// </summary>
/// <param name="bellman">The mesh G and Δt.</param>
/// <param name="solvesLinearSystem">Whether (2.13) is solved by elimination, and not by the iteration (3.1).</param>
internal sealed class PolicyIteration(Bellman bellman, bool solvesLinearSystem)
{
    /// <param name="v0">The initial guess V⁰.</param>
    /// <param name="a0">The first policy.</param>
    /// <param name="progress">The tolerance.</param>
    public double[] Run(double[] v0, Option[] a0, Progress progress)
    {
        double[] v = v0;
        Option[] a = a0;
        while (!progress.ShouldStop(v, bellman.T(v)))
        {
            // Policy evaluation, (2.13).
            v = solvesLinearSystem ? EvaluateByElimination(bellman, a) : EvaluateByIteration(a, v, progress.Rule);

            // Policy improvement, (2.14).
            a = bellman.ArgMin(v, current: a);
        }

        return v;
    }

    /// <summary>The policy with one control everywhere. A node that does not allow it takes its first option.</summary>
    public Option[] Everywhere(int control)
    {
        var a = new Option[bellman.Options.Length];
        foreach (int i in bellman.Nodes)
        {
            Option[] options = bellman.Options[i];
            a[i] = Array.Find(options, option => option.Control == control) ?? options[0];
        }

        return a;
    }

    /// <summary>The iteration (3.1), from the last policy's value and with the outer loop's stopping rule.</summary>
    private double[] EvaluateByIteration(Option[] a, double[] start, StoppingRule rule)
    {
        double[] v = start;
        while (true)
        {
            double[] next = new double[v.Length];
            foreach (int i in bellman.Nodes)
            {
                next[i] = bellman.Scheme.Stored(a[i].Value(v)); // (3.1)
            }

            if (rule.EndsEvaluation(v, next))
            {
                return next;
            }

            v = next;
        }
    }

    /// <summary>
    /// (2.13) as the linear system Vᵢ − β Σⱼ λᵢⱼ Vⱼ = Δt·gᵢ, where λᵢⱼ are the weights of I at node i's foot.
    /// </summary>
    public static double[] EvaluateByElimination(Bellman bellman, Option[] a)
    {
        var rows = new List<(int Column, double Value)>[a.Length];
        double[] costs = new double[a.Length];
        foreach (int i in bellman.Nodes)
        {
            // Entries in the same column add up.
            rows[i] = [(i, 1)];
            foreach (Corner corner in a[i].Next)
            {
                rows[i].Add((corner.Node, -corner.Weight));
            }

            costs[i] = a[i].Cost;
        }

        double[] v = SparseLu.SolveRefined(new Matrix(a.Length, rows, bellman.Cancellation), costs);
        return Array.ConvertAll(v, bellman.Scheme.Stored);
    }
}
