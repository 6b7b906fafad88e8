using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace StochasticGames.Benchmarks.Compare.Judging;

/// <summary>The working tree's time over the ref's, with a confidence interval.</summary>
/// <remarks>
/// Solves in one process share its compiled code and its memory layout, so they are not independent, and a round counts
/// as one observation. The interval is Student's, for the mean logarithm of the rounds' ratios. Each job gets an equal
/// share of the risk (Bonferroni's correction), so that all the intervals of a report hold together.
/// </remarks>
internal sealed record TimeRatio(double Estimate, double Low, double High)
{
    /// <summary>The chance that every interval of a report holds its true ratio.</summary>
    public const double Confidence = 0.99;

    /// <summary>Two builds of one source lie at different addresses, which can be worth a percent or two.</summary>
    public const double Negligible = 0.02;

    public string Verdict
    {
        get
        {
            if (High < 1 / (1 + Negligible))
            {
                return "faster";
            }

            return Low > 1 + Negligible ? "slower" : "no difference";
        }
    }

    /// <param name="rounds">At least two.</param>
    /// <param name="jobs">How many jobs the report judges.</param>
    public static TimeRatio Of(IReadOnlyList<Round> rounds, int jobs)
    {
        double[] logarithms = [.. rounds.Select(round => Math.Log(round.Tree.Seconds / round.Ref.Seconds))];
        double mean = logarithms.Mean();
        double standardError = logarithms.StandardDeviation() / Math.Sqrt(rounds.Count);
        double riskPerSide = (1 - Confidence) / jobs / 2;
        double quantile = StudentT.InvCDF(location: 0, scale: 1, freedom: rounds.Count - 1, 1 - riskPerSide);
        double halfWidth = quantile * standardError;
        return new TimeRatio(Math.Exp(mean), Math.Exp(mean - halfWidth), Math.Exp(mean + halfWidth));
    }
}
