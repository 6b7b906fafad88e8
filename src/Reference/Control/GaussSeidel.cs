namespace StochasticGames.Reference.Control;

/// <summary>
/// Gauss–Seidel value iteration (GSVI). Section 5 of Alla, Falcone and Kalise only cites it, so this is a
/// reconstruction. It visits the nodes in order, and solves each one's equation (2.6) for its own value:
/// <code>Vᵢ ← min over a of (Δt·g + β Σ_{j≠i} λᵢⱼ Vⱼ)/(1 − βλᵢᵢ).</code>
/// <para>Notation: λᵢⱼ is the weight of node j in I at the foot of node i under the control a.</para>
/// <para>In a game, the quotient is first maximized over the opponent's replies.</para>
/// <para>Stopping: as for <see cref="ValueIteration"/>. An iteration is one sweep.</para>
/// <para>Guarantee: a sweep has the fixed point of T, and contracts by at least β.</para>
/// </summary>
internal static class GaussSeidel
{
    public static double[] Run(Bellman bellman, double[] v0, Progress progress)
    {
        double[] v = v0;
        while (!progress.ShouldStop(v, bellman.T(v)))
        {
            // The sweep works on a copy, since progress keeps the last iterate.
            v = [.. v];
            foreach (int i in bellman.Nodes)
            {
                v[i] = bellman.Scheme.Stored(bellman.MinMax(i, option => Solved(option, i, v)));
            }
        }

        return v;
    }

    private static double Solved(Option option, int i, double[] v) =>
        (option.Cost + option.FutureWithout(i, v)) / (1 - option.WeightOf(i));
}
