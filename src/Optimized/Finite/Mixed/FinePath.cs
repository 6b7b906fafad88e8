using System.Numerics;
using Fractions;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Follows the solution of the <see cref="FineGame"/> to ever greater depths, by Newton's method, as Reference's
/// <c>FinePath</c> does. Near β = 1 each probability is about a power of the leak, so the last two solutions predict
/// the next, and the strides can double.
/// </summary>
internal sealed class FinePath(ExactGame exact, MixedFinishPlan plan, CancellationToken cancellation)
{
    /// <summary>From a good start, the digits double at each step. A stride that takes more steps is halved.</summary>
    private const int MostSteps = 14;

    /// <summary>
    /// Where the actions in play change, strides get short. The path is lost at the last bits of a depth.
    /// </summary>
    private const double ShortestStride = 1e-13;

    private double depth;
    private double stride = 1;
    private double earlierDepth;
    private FineProfile? earlier;

    /// <summary>The optimal strategies at the depth that was last reached.</summary>
    public FineProfile Profile { get; private set; } = FineProfile.Uniform(exact.Layout);

    /// <summary>The values there.</summary>
    public double[] Values { get; private set; } = [];

    /// <returns>False if the path was lost, or the plan's work is spent.</returns>
    public bool TryReach(double goal)
    {
        while (depth < goal && stride >= ShortestStride && !plan.IsSpent)
        {
            double next = Math.Min(goal, depth + stride);
            double length = next - depth;
            stride = TryStride(next) ? Math.Max(stride, 2 * length) : length / 2;
        }

        return depth == goal;
    }

    private static double Log2(Fraction x) => BigInteger.Log(x.Numerator, 2) - BigInteger.Log(x.Denominator, 2);

    private bool TryStride(double next)
    {
        var game = new FineGame(exact, next, plan, cancellation);
        FineProfile profile = Predicted(next);
        for (int step = 0; step < MostSteps && !plan.IsSpent; step++)
        {
            BigInteger[] v = game.Evaluate(profile);
            (FineProfile saddle, bool isSolved) = game.Improve(v);
            profile = saddle;
            if (isSolved)
            {
                earlier = depth > 0 ? Profile : null;
                earlierDepth = depth;
                depth = next;
                Profile = saddle;
                Values = game.InDoubles(v);
                return true;
            }
        }

        return false;
    }

    /// <summary>Extends the logarithm of each falling probability in a straight line.</summary>
    private FineProfile Predicted(double next)
    {
        if (earlier is null)
        {
            return Profile;
        }

        double ahead = (next - depth) / (depth - earlierDepth);
        var predicted = new FineProfile(exact.Layout);
        foreach (Player player in Enum.GetValues<Player>())
        {
            Fraction[] before = earlier.Weights(player);
            Fraction[] now = Profile.Weights(player);
            for (int k = 0; k < now.Length; k++)
            {
                bool falls = now[k].IsPositive && now[k] < before[k] / 2;
                double fall = falls ? Math.Min(next - depth, ahead * (Log2(before[k]) - Log2(now[k]))) : 0;
                predicted.Weights(player)[k] = now[k] * FineGame.PowerOfTwo(-fall);
            }
        }

        return predicted;
    }
}
