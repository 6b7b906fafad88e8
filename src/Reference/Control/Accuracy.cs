using StochasticGames.Control;
using StochasticGames.Linear;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// What the change from V to TV proves about V. This is not in the paper; docs/bounds.md has the argument.
/// </summary>
/// <param name="Residual">‖TV − V‖∞; for minimum time, the largest change of a time.</param>
/// <param name="Bound">No finite value or time is further from that of the scheme's fixed point.</param>
/// <param name="MeetsTolerance">Whether the error is within the tolerance.</param>
/// <param name="IsAtRounding">Whether the residual is no more than rounding can cause.</param>
/// <param name="Own">Null unless huge values stand beside ordinary ones, and the largest have settled.</param>
internal sealed record Accuracy(
    double Residual,
    double Bound,
    bool MeetsTolerance,
    bool IsAtRounding,
    OwnError? Own = null
)
{
    /// <summary>The allowance for the relative rounding error of T, for each corner of a cell.</summary>
    private const double RoundingPerCorner = 8 * Roundoff;

    public static Accuracy Of(Scheme scheme, double[] v, double[] tv, double tolerance)
    {
        int corners = 1 << scheme.Grid.Dimension;
        double rounding = corners * RoundingPerCorner;
        return scheme is MinimumTimeScheme
            ? OfTimes(scheme, v, tv, tolerance, rounding)
            : OfCosts(scheme, v, tv, tolerance, rounding);
    }

    /// <summary>T contracts by β, so V is within (‖TV − V‖∞ + rounding)/(1 − β) of its fixed point.</summary>
    private static Accuracy OfCosts(Scheme scheme, double[] v, double[] tv, double tolerance, double rounding)
    {
        double size = Norm(v);
        double residual = Distance(tv, v);
        double bound = (residual + (rounding * size)) / (1 - scheme.Beta);
        bool isAtRounding = residual <= rounding * size;
        bool meetsTolerance = bound <= tolerance * size;

        bool largestHaveSettled = meetsTolerance || isAtRounding;
        if (!largestHaveSettled || OwnSizes.Floor(scheme, v) is not { } floor)
        {
            return new Accuracy(residual, bound, meetsTolerance, isAtRounding);
        }

        // Beside a huge penalty, the same quotient is taken at each node relative to its own size.
        double ownResidual = 0;
        for (int i = 0; i < v.Length; i++)
        {
            ownResidual = Math.Max(ownResidual, Math.Abs(tv[i] - v[i]) / OwnSizes.At(scheme.Grid, v, i, floor));
        }

        double ownError = (ownResidual + rounding) / (1 - scheme.Beta);
        return new Accuracy(
            residual,
            bound,
            MeetsTolerance: meetsTolerance && ownError <= MixedScales.Leeway * tolerance,
            IsAtRounding: ownResidual <= rounding,
            new OwnError(ownError, floor)
        );
    }

    /// <summary>
    /// Let ρ be the largest |log(TV/V)|, and s = (ρ + rounding)/(μΔt). Then the times have a relative error of at most
    /// s/(1 − s).
    /// </summary>
    private static Accuracy OfTimes(Scheme scheme, double[] v, double[] tv, double tolerance, double rounding)
    {
        double mu = scheme.Rate;
        double rho = 0;
        double longestTime = 0;
        for (int i = 0; i < v.Length; i++)
        {
            rho = Math.Max(rho, LogRatio(tv[i], v[i]));
            if (Kruzhkov.IsFiniteTime(v[i]))
            {
                longestTime = Math.Max(longestTime, Math.Abs(Kruzhkov.Time(v[i], mu)));
            }
        }

        // A long step may arrive before its end, and counts as a whole one.
        double unusedTime = scheme.Settings.HasLongSteps ? scheme.Dt : 0;
        double s = (rho + rounding) / (mu * scheme.Dt);
        double bound = s < 1 ? (longestTime + unusedTime) * s / (1 - s) : double.PositiveInfinity;
        bool isAtRounding = rho <= rounding;

        // If only the target has a time, there is no size for the tolerance to be relative to.
        bool onlyTargetIsReached = longestTime == 0 && isAtRounding;
        return new Accuracy(rho / mu, bound, bound <= tolerance * longestTime || onlyTargetIsReached, isAtRounding);
    }

    /// <summary>
    /// |log(after/before)|: 0 if they are equal, and infinite if they differ in sign or only one is 0.
    /// </summary>
    private static double LogRatio(double after, double before)
    {
        if (after == before)
        {
            return 0;
        }

        double ratio = after / before;
        return ratio > 0 ? Math.Abs(Math.Log(ratio)) : double.PositiveInfinity;
    }
}
