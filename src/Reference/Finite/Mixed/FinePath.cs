using System.Numerics;
using Fractions;
using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Follows the solution of the <see cref="FineGame"/> to ever greater depths, by Newton's method. Near β = 1 each
/// probability is about a power of the leak, so the last two solutions predict the next, and the strides can double.
/// </summary>
internal sealed class FinePath(ExactGame exact, MixedFinishPlan plan, CancellationToken cancellation)
{
    /// <summary>From a good start, the digits double at each step. A stride that takes more steps is halved.</summary>
    private const int MostSteps = 14;

    /// <summary>
    /// Where the actions in play change, strides get short. The path is lost at the last bits of a depth.
    /// </summary>
    private const double ShortestStride = 1e-13;

    /// <summary>The solutions so far, the deepest last.</summary>
    private readonly List<Point> points = [];

    private double stride = 1;

    /// <summary>The optimal strategies at the depth that was last reached.</summary>
    public FineProfile Profile => points[^1].Profile;

    /// <summary>The values there.</summary>
    public double[] Values => points[^1].Values;

    private double Depth => points.Count == 0 ? 0 : points[^1].Depth;

    /// <returns>False if the path was lost, or the plan's work is spent.</returns>
    public bool TryReach(double goal)
    {
        while (Depth < goal && stride >= ShortestStride && !plan.IsSpent)
        {
            double next = Math.Min(goal, Depth + stride);
            double length = next - Depth;
            if (TrySolve(next) is { } point)
            {
                points.Add(point);
                stride = Math.Max(stride, 2 * length);
            }
            else
            {
                stride = length / 2;
            }
        }

        return Depth == goal;
    }

    /// <summary>
    /// By how many bits a probability has fallen. Less than one is taken for the approach to a limit, and counts as 0.
    /// </summary>
    private static double Fall(Fraction before, Fraction now)
    {
        if (now.IsZero || 2 * now >= before)
        {
            return 0;
        }

        Fraction ratio = before / now;
        return BigInteger.Log(ratio.Numerator, 2) - BigInteger.Log(ratio.Denominator, 2);
    }

    private Point? TrySolve(double depth)
    {
        var game = new FineGame(exact, depth, plan, cancellation);
        FineProfile profile = Predicted(depth);
        for (int step = 0; step < MostSteps && !plan.IsSpent; step++)
        {
            BigInteger[] v = game.Evaluate(profile);
            (FineProfile saddle, bool isSolved) = game.Improve(v);
            if (isSolved)
            {
                return new Point(depth, saddle, game.InDoubles(v));
            }

            profile = saddle;
        }

        return null;
    }

    /// <summary>Each probability goes on falling at its last rate, but no faster than the leak.</summary>
    private FineProfile Predicted(double depth)
    {
        if (points is not [.., var earlier, var last])
        {
            return points.Count == 0 ? FineProfile.Uniform(exact.Layout) : Profile;
        }

        var predicted = new FineProfile(exact.Layout);
        foreach (Player player in Enum.GetValues<Player>())
        {
            Fraction[] before = earlier.Profile.Weights(player);
            Fraction[] now = last.Profile.Weights(player);
            for (int k = 0; k < now.Length; k++)
            {
                double rate = Math.Min(1, Fall(before[k], now[k]) / (last.Depth - earlier.Depth));
                predicted.Weights(player)[k] = now[k] * FineGame.PowerOfTwo(-rate * (depth - last.Depth));
            }
        }

        return predicted;
    }

    private sealed record Point(double Depth, FineProfile Profile, double[] Values);
}
