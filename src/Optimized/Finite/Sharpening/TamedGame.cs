using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The game with its prohibitive penalties cut down to ones that are merely large. Where they can be avoided it has the
/// same strategies, and the usual methods find them at their usual speed. It only proposes: no bound rests on it.
/// </summary>
internal static class TamedGame
{
    /// <summary>A penalty is at least 2³⁰ times the next smaller reward.</summary>
    private const int LeastGapInBits = 30;

    /// <summary>
    /// It is also at least 2²⁰, or else the gap is more likely one between ordinary rewards and rare ones.
    /// </summary>
    private const int LeastPenaltyInBits = 20;

    /// <summary>Tamed, it outweighs a million ordinary steps, and still leaves them some seven digits.</summary>
    private const int TamedGapInBits = 20;

    /// <summary>Enough to tell ordinary values apart beside the tamed penalties.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>Exponents of doubles lie between ± this.</summary>
    private const int ExponentRange = 1075;

    /// <summary>The solution of the tamed game; null if the game has no such penalties.</summary>
    public static MethodResult? Solve(MarkovGame game, GameOptions options, CancellationToken cancellation)
    {
        if (game.TransitionCount < Thresholds.LeastTransitionsToTame || Limit(game.Layout) is not { } limit)
        {
            return null;
        }

        MarkovGame tamed = game.WithRewards(TamedRewards(game, limit));
        var auto = new GameOptions
        {
            Tolerance = game.Criterion == Criterion.Average ? options.Tolerance : Tolerance,
            MaxIterations = options.MaxIterations,
            Threads = options.Threads,
        };
        return GameSolver.RunMethod(tamed, auto, cancellation);
    }

    private static double[] TamedRewards(MarkovGame game, double limit)
    {
        // A penalty that repeats for ever is as large as the limit once it is added up.
        double repeated = limit * Math.Max(1 - game.Discount, Math.ScaleB(1, 1 - TamedGapInBits));
        GameLayout layout = game.Layout;
        double[] rewards = new double[layout.Rewards.Length];
        for (int state = 0; state < game.StateCount; state++)
        {
            int first = layout.FirstOutcome(state);
            int end = layout.FirstOutcome(state + 1);
            ReadOnlySpan<int> successors = layout.SuccessorsOfState(state);
            bool staysForEver = successors.Length > 0 && !successors.ContainsAnyExcept(state);
            double most = staysForEver ? repeated : limit;
            for (int outcome = first; outcome < end; outcome++)
            {
                rewards[outcome] = Math.Clamp(layout.Rewards[outcome], -most, most);
            }
        }

        return rewards;
    }

    /// <summary>
    /// The size to which penalties are cut, found from the lowest wide gap between the exponents of the rewards. Null
    /// if there is no such gap.
    /// </summary>
    private static double? Limit(GameLayout layout)
    {
        if (layout.Extremes.LargestReward < Math.ScaleB(layout.Extremes.RewardUnit, LeastGapInBits))
        {
            return null;
        }

        bool[] occurs = new bool[2 * ExponentRange];
        foreach (double reward in layout.Rewards)
        {
            if (reward != 0)
            {
                occurs[ExponentRange + Math.ILogB(reward)] = true;
            }
        }

        int below = Math.ILogB(layout.Extremes.SmallestReward);
        for (int exponent = below; exponent < ExponentRange; exponent++)
        {
            if (!occurs[ExponentRange + exponent])
            {
                continue;
            }

            if (exponent - below >= LeastGapInBits && exponent >= LeastPenaltyInBits)
            {
                return Math.ScaleB(1, below + TamedGapInBits);
            }

            below = exponent;
        }

        return null;
    }
}
