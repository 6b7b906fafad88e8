using StochasticGames.Isaacs;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The first-order terms of equation (22) of Akian and Detournay at one node, with the differences (14):
/// <code>max over |α| ≤ R, min over β of Σᵢ wᵢ pᵢ + cβᵢ²/2,   where wᵢ = bᵢ + αᵢ + βᵢ is the net drift.</code>
/// The slope pᵢ is the forward difference if wᵢ ≥ 0, and otherwise the backward one. The paper has b = 0 and R = c = 1.
/// Because the slope depends on w, the best α is not always R∇v/|∇v|.
/// </summary>
/// <param name="Drift">b.</param>
/// <param name="Forward">The forward differences.</param>
/// <param name="Backward">The backward differences.</param>
/// <param name="Radius">R.</param>
/// <param name="Cost">c, which is infinite if MIN adds no drift.</param>
/// <param name="Ends">At a constrained end, w must not point out.</param>
internal sealed record DriftControls(
    double[] Drift,
    double[] Forward,
    double[] Backward,
    double Radius,
    double Cost,
    Confinement Ends
)
{
    public int Dimension => Drift.Length;

    /// <summary>Σᵢ wᵢ pᵢ + cβᵢ²/2.</summary>
    public double Payoff(double[] alpha, double[] beta)
    {
        double sum = 0;
        for (int i = 0; i < Dimension; i++)
        {
            sum += Term(i, Drift[i] + alpha[i], beta[i]);
        }

        return sum;
    }

    /// <summary>
    /// MIN's problem splits by axis. On each side of w = 0 the term is a parabola in β with its vertex at −p/c, so
    /// the best β of that side is the vertex, or else the one that makes w = 0.
    /// </summary>
    public double[] BestBeta(double[] alpha)
    {
        double[] beta = new double[Dimension];
        if (double.IsInfinity(Cost))
        {
            return beta;
        }

        for (int i = 0; i < Dimension; i++)
        {
            double z = Drift[i] + alpha[i];
            double bestUpward = Math.Max(-Forward[i] / Cost, -z);
            double bestDownward = Math.Min(-Backward[i] / Cost, -z);
            bool isDownwardBetter = Term(i, z, bestDownward) < Term(i, z, bestUpward);
            bool goesDown = Ends.Inward(i) == 0 ? isDownwardBetter : Ends.Inward(i) < 0;
            beta[i] = goesDown ? bestDownward : bestUpward;
        }

        return beta;
    }

    /// <summary>
    /// Tries α = 0 and the candidates of every <see cref="DriftRegime"/>, each against MIN's best reply.
    /// </summary>
    public double[] BestAlpha()
    {
        double[] best = new double[Dimension];
        double greatest = AgainstBestReply(best);
        foreach (DriftRegime regime in DriftRegime.All(this))
        {
            foreach (double[] candidate in regime.Candidates())
            {
                // A regime that has no such stationary point yields a candidate that is not finite.
                if (!Array.TrueForAll(candidate, double.IsFinite))
                {
                    continue;
                }

                double[] alpha = IntoBall(candidate);
                double payoff = AgainstBestReply(alpha);
                if (payoff > greatest)
                {
                    best = alpha;
                    greatest = payoff;
                }
            }
        }

        return best;
    }

    /// <summary>What α earns; −∞ if it leads out at a constrained end.</summary>
    private double AgainstBestReply(double[] alpha)
    {
        double[] beta = BestBeta(alpha);
        for (int i = 0; i < Dimension; i++)
        {
            if (!Ends.AllowsDrift(i, Drift[i] + alpha[i] + beta[i]))
            {
                return double.NegativeInfinity;
            }
        }

        return Payoff(alpha, beta);
    }

    /// <summary>wᵢ pᵢ + cβᵢ²/2, where z = bᵢ + αᵢ is the drift that MIN sees.</summary>
    private double Term(int i, double z, double beta)
    {
        double w = z + beta;
        double p = w >= 0 ? Forward[i] : Backward[i]; // (14)

        // β = 0 is free even if c is infinite.
        double payment = beta == 0 ? 0 : Cost * beta * beta / 2;
        return (w * p) + payment;
    }

    private double[] IntoBall(double[] alpha)
    {
        double length = Length(alpha);
        if (length <= Radius)
        {
            return alpha;
        }

        return Array.ConvertAll(alpha, entry => entry * Radius / length);
    }
}
