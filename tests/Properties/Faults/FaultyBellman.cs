using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Faults;

/// <summary>Shapley's operator.</summary>
internal sealed class FaultyBellman(MarkovGame game, FaultyBellman.Bug bug)
{
    private const int Width = 4;

    /// <summary>Below this no sum overflows in single precision, which would give the bug away.</summary>
    private const double LargestFloat = 1e30;

    private readonly Dictionary<int, MatrixGameSolution> lastMixed = [];

    internal enum Bug
    {
        None,
        DroppedTail,
        SinglePrecision,
        StaleWarmStart,
        OverwritesRepeats,
        Normalizes,
        StartsAtZero,
        InPlaceWhenLarge,
    }

    public double[] Apply(double[] v)
    {
        double[] result = bug == Bug.InPlaceWhenLarge && v.Length > 1000 ? v : new double[v.Length];
        for (int state = 0; state < v.Length; state++)
        {
            result[state] = Value(state, v);
        }

        return result;
    }

    public double Value(int state, double[] v)
    {
        double[][] q =
        [
            .. Enumerable
                .Range(0, game.FirstActionCount(state))
                .Select(a =>
                    Enumerable
                        .Range(0, game.SecondActionCount(state, a))
                        .Select(b => Payoff(game.Outcome(state, a, b), v))
                        .ToArray()
                ),
        ];
        if (game.Moves == Moves.MinFirst)
        {
            return q.Min(row => row.Max());
        }

        if (game.Moves == Moves.MaxFirst || q.Length == 1 || q[0].Length == 1)
        {
            return q.Aggregate(bug == Bug.StartsAtZero ? 0 : double.NegativeInfinity, (best, row) =>
                Math.Max(best, row.Min())
            );
        }

        if (bug == Bug.StaleWarmStart && StaleValue(state, q) is { } stale)
        {
            return stale;
        }

        double[,] matrix = new double[q.Length, q[0].Length];
        Buffer.BlockCopy(q.SelectMany(row => row).ToArray(), 0, matrix, 0, sizeof(double) * matrix.Length);
        lastMixed[state] = OptimizedEngine.Instance.MatrixGames.Solve(matrix);
        return lastMixed[state].Value;
    }

    /// <summary>
    /// The last strategies are kept while MAX's is still a best reply; whether MIN's is, is never asked.
    /// </summary>
    private double? StaleValue(int state, double[][] q)
    {
        if (!lastMixed.TryGetValue(state, out MatrixGameSolution? last))
        {
            return null;
        }

        double[] againstMin = Array.ConvertAll(q, row => row.Dot(last.Min));
        double best = againstMin.Max();
        return againstMin.Where((_, i) => last.Max[i] > 0).All(payoff => payoff == best) ? best : null;
    }

    private double Payoff(Outcome outcome, double[] v)
    {
        (int State, double P)[] steps = [.. outcome.Successors.ToArray().Zip(outcome.Probabilities.ToArray())];
        IEnumerable<(int State, double P)> seen = bug switch
        {
            // Short rows take a scalar loop; the vector loop forgets what is left after it.
            Bug.DroppedTail when steps.Length >= 2 * Width => steps[..(steps.Length / Width * Width)],
            Bug.OverwritesRepeats => steps.Reverse().DistinctBy(step => step.State),
            Bug.Normalizes => steps.Select(step => (step.State, P: step.P / steps.Sum(other => other.P))),
            _ => steps,
        };
        IEnumerable<double> terms = seen.Select(step => step.P * v[step.State]);
        bool usesFloats = bug == Bug.SinglePrecision && v.Norm() < LargestFloat;
        double future = usesFloats ? terms.Aggregate(0f, (sum, term) => sum + (float)term) : terms.Sum();
        return outcome.Reward + (game.Discount * future);
    }
}
