using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The upwind equation at one node in one or two dimensions, with MAX's drift α sought by brute force among points of
/// its ball.
/// </summary>
internal sealed class SampledDrifts
{
    /// <summary>In radii: every point of the ball is this near to a sample.</summary>
    public const double Fineness = 0.06;

    private const int Rings = 10;

    /// <summary>Ring k has k times as many points, which puts them about half as far apart as the rings.</summary>
    private const int PointsOfFirstRing = 40;

    private readonly double radius;
    private readonly double cost;
    private readonly double[] drift;
    private readonly double[] forward;
    private readonly double[] backward;

    /// <summary>The terms that no control changes.</summary>
    private readonly double rest;

    public SampledDrifts(IsaacsProblem problem, double[] v, int node)
    {
        Coefficients c = IsaacsChain.At(problem, node);
        radius = problem.MaxDriftRadius;
        cost = problem.MinDriftCost;
        drift = c.Drift.ToArray();
        forward = new double[drift.Length];
        backward = new double[drift.Length];
        rest = c.Reward - (c.DiscountRate * v[node]);
        for (int k = 0; k < drift.Length; k++)
        {
            double h = problem.Grid.Axes[k].Step;
            int stride = problem.Grid.Strides[k];
            forward[k] = (v[node + stride] - v[node]) / h;
            backward[k] = (v[node] - v[node - stride]) / h;
            rest += c.Diffusion[k] * (forward[k] - backward[k]) / h;
        }
    }

    /// <summary>The most that the equation changes for each unit by which α moves.</summary>
    public double Steepness => forward.Zip(backward, double.MaxMagnitude).Sum(Math.Abs);

    /// <summary>The equation under the best sample, against MIN's best reply.</summary>
    public double Best()
    {
        double best = double.NegativeInfinity;
        for (int ring = 0; ring <= Rings; ring++)
        {
            int points = (PointsOfFirstRing * ring) + 2;
            for (int point = 0; point < points; point++)
            {
                (double sin, double cos) = double.SinCosPi(2.0 * point / points);
                double length = radius * ring / Rings;
                double second = drift.Length > 1 ? LeastPayment(1, length * sin) : 0;
                best = Math.Max(best, LeastPayment(0, length * cos) + second);
            }
        }

        return rest + best;
    }

    /// <summary>
    /// MIN's payment is a parabola on each side of the net drift w = 0, so it is least at a vertex or at 0.
    /// </summary>
    private double LeastPayment(int k, double alpha)
    {
        double z = drift[k] + alpha;
        if (double.IsInfinity(cost))
        {
            return Transport(k, z);
        }

        double least = double.PositiveInfinity;
        foreach (double w in (ReadOnlySpan<double>)[0, z - (forward[k] / cost), z - (backward[k] / cost)])
        {
            double beta = w - z;
            least = Math.Min(least, Transport(k, w) + (cost * beta * beta / 2));
        }

        return least;
    }

    private double Transport(int k, double w) => w * (w >= 0 ? forward[k] : backward[k]);
}
