using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// One guess at the side of each axis's net drift, and the stationary points α of MAX's problem under that guess. The
/// paper does not say how it finds α. The notation is that of <see cref="DriftControls"/>.
/// <para>
/// After MIN's reply, axis i pays g(z), with z = bᵢ + αᵢ. With μ the multiplier of |α| ≤ R (not the discount factor), a
/// stationary point has g′(z) = μαᵢ, or is at a kink of g. There are three cases.
/// </para>
/// <list type="number">
/// <item>Where w is positive or negative, g(z) = pz − p²/(2c) with that side's slope p. So αᵢ = p/μ.</item>
/// <item>If forward ≤ backward, these two lines meet in a kink, at z = (forward + backward)/(2c).</item>
/// <item>
/// Otherwise MIN cancels the drift between the two lines, and g(z) = cz²/2. So αᵢ = cbᵢ/(μ − c). MIN must also cancel
/// a drift that leads out at a constrained end.
/// </item>
/// </list>
/// Together, α(μ) = slope/μ + kink + pull/(μ − c), where each axis has only one of the three terms.
/// </summary>
internal sealed class DriftRegime
{
    /// <summary>Each step halves the interval, so this many take it below the precision of a double.</summary>
    private const int BisectionSteps = 64;

    private readonly double radius;
    private readonly double c;
    private readonly double[] slope;
    private readonly double[] kink;
    private readonly double[] pull;
    private readonly List<int> cancelledAxes = [];

    private DriftRegime(DriftControls controls, Side[] sides)
    {
        radius = controls.Radius;
        c = controls.Cost;
        slope = new double[sides.Length];
        kink = new double[sides.Length];
        pull = new double[sides.Length];
        for (int i = 0; i < sides.Length; i++)
        {
            double forward = controls.Forward[i];
            double backward = controls.Backward[i];
            if (sides[i] != Side.Between)
            {
                slope[i] = sides[i] == Side.Positive ? forward : backward; // case 1
            }
            else if ((forward > backward || controls.Ends.Inward(i) != 0) && double.IsFinite(c))
            {
                pull[i] = c * controls.Drift[i]; // case 3
                cancelledAxes.Add(i);
            }
            else
            {
                kink[i] = ((forward + backward) / (2 * c)) - controls.Drift[i]; // case 2
            }
        }
    }

    private enum Side
    {
        Negative,
        Between,
        Positive,
    }

    /// <summary>The 3ᵈ combinations of sides.</summary>
    public static List<DriftRegime> All(DriftControls controls)
    {
        List<DriftRegime> regimes = [];
        Extend([]);
        return regimes;

        void Extend(Side[] sides)
        {
            if (sides.Length == controls.Dimension)
            {
                regimes.Add(new DriftRegime(controls, sides));
                return;
            }

            Extend([.. sides, Side.Negative]);
            Extend([.. sides, Side.Between]);
            Extend([.. sides, Side.Positive]);
        }
    }

    /// <summary>
    /// The points α(μ) of length R. Some may be wrong for this regime, which their payoff then shows.
    /// </summary>
    public List<double[]> Candidates()
    {
        // The axes at a kink do not depend on μ. The others share what is left of R².
        double room = (radius * radius) - Dot(kink, kink);
        double slopeLength = Length(slope);
        double pullLength = Length(pull);

        List<double[]> candidates = [];
        if (room is not > 0 || slopeLength + pullLength == 0)
        {
            candidates.Add(kink);
        }
        else if (pullLength == 0)
        {
            candidates.Add(AlphaAt(slopeLength / Math.Sqrt(room)));
        }
        else
        {
            // The squared length has poles at 0 and c. It falls beyond c, and between them is least at the turn.
            double far = c + (2 * (slopeLength + pullLength) / Math.Sqrt(room));
            double turn = c / (1 + Math.Cbrt(pullLength * pullLength / (slopeLength * slopeLength)));
            candidates.Add(AlphaAt(Bisect(room, tooLong: c, shortEnough: far)));
            candidates.Add(AlphaAt(Bisect(room, tooLong: 0, shortEnough: turn)));
            candidates.Add(AlphaAt(Bisect(room, tooLong: c, shortEnough: turn)));
        }

        // In case 3 with bᵢ = 0, every αᵢ is stationary at μ = c. Such an axis takes up whatever length is left.
        if (pullLength == 0)
        {
            double rest = Math.Sqrt(room - SquaredLength(c, slopeLength, pullLength));
            foreach (int axis in cancelledAxes)
            {
                candidates.Add(Moved(AlphaAt(c), axis, rest));
                candidates.Add(Moved(AlphaAt(c), axis, -rest));
            }
        }

        return candidates;
    }

    private static double[] Moved(double[] alpha, int axis, double distance)
    {
        alpha[axis] += distance;
        return alpha;
    }

    /// <summary>α(μ). A term that an axis does not have is left out, since it would be 0/0 at its pole.</summary>
    private double[] AlphaAt(double mu)
    {
        double[] alpha = [.. kink];
        for (int i = 0; i < alpha.Length; i++)
        {
            alpha[i] += slope[i] == 0 ? 0 : slope[i] / mu;
            alpha[i] += pull[i] == 0 ? 0 : pull[i] / (mu - c);
        }

        return alpha;
    }

    /// <summary>|α(μ) − kink|².</summary>
    private double SquaredLength(double mu, double slopeLength, double pullLength)
    {
        double fromPull = pullLength == 0 ? 0 : Math.Pow(pullLength / (mu - c), 2);
        return Math.Pow(slopeLength / mu, 2) + fromPull;
    }

    /// <summary>The μ between the two given ones at which the squared length comes down to the room.</summary>
    private double Bisect(double room, double tooLong, double shortEnough)
    {
        double slopeLength = Length(slope);
        double pullLength = Length(pull);
        for (int step = 0; step < BisectionSteps; step++)
        {
            double mu = (tooLong + shortEnough) / 2;
            if (SquaredLength(mu, slopeLength, pullLength) > room)
            {
                tooLong = mu;
            }
            else
            {
                shortEnough = mu;
            }
        }

        return shortEnough;
    }
}
