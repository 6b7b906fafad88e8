using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Accelerated monotone value iteration (AMVI). Section 5 of Alla, Falcone and Kalise only cites it, so this is a
/// reconstruction.
/// <para>
/// Notation: V is a <i>subsolution</i> if V ≤ TV. The iteration moves from V in the direction d = TV − V, by the
/// longest step s for which V + s·d is still a subsolution. Value iteration is s = 1, which is always allowed.
/// </para>
/// <para>Stopping: as for <see cref="ValueIteration"/>.</para>
/// <para>
/// Guarantee: from a subsolution the iterates rise to the fixed point, at least as fast as value iteration's.
/// </para>
/// </summary>
internal static class MonotoneValueIteration
{
    /// <summary>
    /// A gap that closes by less than this share of the terms that make it up closes by rounding alone.
    /// </summary>
    private const double Noise = 64 * Roundoff;

    /// <summary>Relative: the rounding of a difference, times a long step.</summary>
    private const double Residue = 1e-12;

    /// <param name="bellman">The mesh G and Δt.</param>
    /// <param name="v0">A subsolution, such as <see cref="ConstantSubsolution"/>.</param>
    /// <param name="progress">The tolerance.</param>
    public static double[] Run(Bellman bellman, double[] v0, Progress progress)
    {
        double[] v = v0;
        double[] tv = bellman.T(v);
        while (!progress.ShouldStop(v, tv))
        {
            double[] d = Minus(tv, v);
            double s = LongestStep(bellman, v, d);
            v = s > 1 ? Moved(bellman.Scheme, v, s, d) : tv;
            tv = bellman.T(v);
        }

        return v;
    }

    /// <summary>
    /// The least of 0, and of what each option and each running cost add up to if they are paid for ever.
    /// </summary>
    public static double ConstantSubsolution(Bellman bellman)
    {
        double least = 0;
        foreach (int i in bellman.Nodes)
        {
            foreach (Option option in bellman.Options[i])
            {
                least = Math.Min(least, option.Cost / (1 - Interpolation.TotalWeight(option.Next)));
            }

            if (bellman.Scheme is InfiniteHorizonScheme)
            {
                least = Math.Min(least, LeastCostForEver(bellman, i));
            }
        }

        return least;
    }

    /// <summary>min over a of Δt·g(xᵢ, a)/(1 − β), allowed or not; infinite at a node whose value is given.</summary>
    private static double LeastCostForEver(Bellman bellman, int i)
    {
        Scheme scheme = bellman.Scheme;
        double[] x = scheme.Grid.Point(i);
        double least = double.PositiveInfinity;
        if (scheme.Given(i, x) is not null)
        {
            return least;
        }

        for (int a = 0; a < scheme.ControlCount; a++)
        {
            bellman.Cancellation.ThrowIfCancellationRequested();
            least = Math.Min(least, scheme.StepCost(x, a) / (1 - scheme.Beta));
        }

        return least;
    }

    /// <summary>
    /// Vᵢ lies below an option's value by a gap, which closes at the rate dᵢ − β·I[d](foot) as s grows. The step ends
    /// where the first gap has closed. If none closes, it is 1.
    /// </summary>
    private static double LongestStep(Bellman bellman, double[] v, double[] d)
    {
        double[] sizes = Array.ConvertAll(v, Math.Abs);
        double s = double.PositiveInfinity;
        foreach (int i in bellman.Nodes)
        {
            foreach (Option option in bellman.Options[i])
            {
                double rate = d[i] - option.Future(d);
                double terms = sizes[i] + Math.Abs(option.Cost) + option.Future(sizes);
                if (rate > Noise * terms)
                {
                    double gap = option.Value(v) - v[i];
                    s = Math.Min(s, gap / rate);
                }
            }
        }

        return double.IsFinite(s) ? s : 1;
    }

    /// <summary>V + s·d.</summary>
    private static double[] Moved(Scheme scheme, double[] v, double s, double[] d)
    {
        double[] moved = Plus(v, d, s);
        for (int i = 0; i < v.Length; i++)
        {
            // A step often ends where some −exp(−μT) reaches 0. What rounding leaves of it would decide the next step.
            bool isResidue = scheme is MinimumTimeScheme && moved[i] > Residue * v[i];
            moved[i] = isResidue ? Kruzhkov.Never : scheme.Stored(moved[i]);
        }

        return moved;
    }
}
