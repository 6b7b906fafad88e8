using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Control;

/// <summary>What the change from V to TV proves about V; docs/bounds.md has the argument.</summary>
/// <param name="Residual">‖TV − V‖∞; for minimum time, the largest change of a time.</param>
/// <param name="Bound">No finite value or time is further from that of the fixed point.</param>
/// <param name="Size">The largest |value| or time that is reported as finite.</param>
/// <param name="IsAtRounding">Whether the residual is no more than rounding can cause.</param>
internal readonly record struct Accuracy(double Residual, double Bound, double Size, bool IsAtRounding)
{
    /// <summary>The allowance for T's roundings, for each corner of a cell.</summary>
    private const int RoundingsPerCorner = 8;

    /// <summary>Null unless huge values stand beside ordinary ones, and the largest have settled.</summary>
    public OwnError? Own { get; private init; }

    public static Accuracy Of(Scheme scheme, double[] v, double[] tv, double tolerance) =>
        scheme.IsTimed ? OfTimes(scheme, v, tv) : OfCosts(scheme, v, tv, tolerance);

    /// <summary>The relative rounding error of T.</summary>
    public static double Rounding(Scheme scheme) => (RoundingsPerCorner << scheme.Grid.Dimension) * Kernel.Roundoff;

    public bool Meets(double tolerance)
    {
        if (Size == 0 && IsAtRounding)
        {
            return true;
        }

        return Bound <= tolerance * Size && (Own is null || Own.Share <= MixedScales.Leeway * tolerance);
    }

    /// <summary>The bound is (‖TV − V‖∞ + rounding·‖V‖∞)/(1 − β).</summary>
    private static Accuracy OfCosts(Scheme scheme, double[] v, double[] tv, double tolerance)
    {
        double rounding = Rounding(scheme);
        double size = Vectors.Norm(v);
        double residual = Vectors.Distance(tv, v);
        double bound = (residual + (rounding * size)) / (1 - scheme.Beta);
        var overall = new Accuracy(residual, bound, size, IsAtRounding: residual <= rounding * size);
        bool largestHaveSettled = overall.IsAtRounding || bound <= tolerance * size;
        if (!largestHaveSettled || OwnSizes.Of(scheme, v, size) is not { } sizes)
        {
            return overall;
        }

        double relative = sizes.RelativeResidual(v, tv);
        return overall with
        {
            IsAtRounding = relative <= rounding,
            Own = new OwnError((relative + rounding) / (1 - scheme.Beta), sizes.Floor),
        };
    }

    /// <summary>
    /// Equals Reference's bound from the largest |log(TV/V)|. The logarithm is monotone, so it is taken of the extreme
    /// ratios alone, and not at each node.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static Accuracy OfTimes(Scheme scheme, double[] v, double[] tv)
    {
        var ratios = new Extent(1, 1);
        double faintest = Scheme.AtTarget;
        for (int i = 0; i < v.Length; i++)
        {
            if (tv[i] != v[i])
            {
                ratios = ratios.With(Math.Abs(tv[i] / v[i]));
            }

            if (v[i] < Scheme.Never)
            {
                faintest = double.MaxNative(faintest, v[i]);
            }
        }

        double mu = scheme.Settings.Rate;
        double rounding = Rounding(scheme);
        double logRatio = Math.Max(Math.Log(ratios.Greatest), -Math.Log(ratios.Least));
        double longestTime = Math.Abs(Math.Log(-faintest)) / mu;

        // A long step may arrive before its end, and then counts as a whole one.
        double timeCovered = scheme.Settings.HasLongSteps ? longestTime + scheme.TimeStep : longestTime;
        double share = (logRatio + rounding) / (mu * scheme.TimeStep);
        double bound = share < 1 ? timeCovered * share / (1 - share) : double.PositiveInfinity;
        return new Accuracy(logRatio / mu, bound, longestTime, IsAtRounding: logRatio <= rounding);
    }
}
