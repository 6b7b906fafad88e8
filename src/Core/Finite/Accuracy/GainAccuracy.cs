namespace StochasticGames.Finite;

/// <summary>
/// What the tolerance asks of a gain (docs/finite-games.md). Both engines and <c>check</c> share this definition. It
/// proves no bound.
/// </summary>
internal static class GainAccuracy
{
    /// <summary>Rounding in relative values up to a million times the rewards leaves this share of them.</summary>
    public const double WidestZero = 1e-9;

    /// <summary>If the gain may be 0, a better one is looked for down to this share of the rewards.</summary>
    public const double LeastGain = 1e-50;

    /// <summary>Rewards above this would overflow in a game with a discount near 1.</summary>
    private const double LargestReward = 1e260;

    /// <summary>
    /// Bounds this narrow beside the least reward show that the method could tell ordinary actions apart.
    /// </summary>
    public const double Unswamped = 1e-6;

    /// <summary>
    /// An opponent can exploit the rounding of a mixed strategy for ever. With <see cref="WidestZero"/>, this allows
    /// 1000 roundings.
    /// </summary>
    private const double ShareOfBalanced = 1e-4;

    public static double Width(Gain gain) => gain.Upper - gain.Lower;

    public static bool MeetsTolerance(Gain gain, double tolerance) =>
        double.IsFinite(gain.Value) && Width(gain) <= tolerance * Math.Abs(gain.Value);

    /// <summary>
    /// Narrows bounds that are too wide for the gain, if narrower margins can do that, by an engine's two means.
    /// </summary>
    /// <param name="game">The game.</param>
    /// <param name="given">The method's solution.</param>
    /// <param name="tolerance">The accuracy to reach.</param>
    /// <param name="improve">Looks for better strategies, and proves them.</param>
    /// <param name="hold">Proves the strategies that there are, each in the MDP that it leaves to the opponent.</param>
    /// <param name="cancellation">The token that both means watch.</param>
    public static GameSolution Sharpened(
        MarkovGame game,
        GameSolution given,
        double tolerance,
        Func<GameSolution, GameSolution> improve,
        Func<GameSolution, GameSolution> hold,
        CancellationToken cancellation
    )
    {
        bool ranToItsEnd = given.Status is SolveStatus.Converged or SolveStatus.RoundingLimit or SolveStatus.Stalled;
        if (
            !ranToItsEnd
            || MeetsTolerance(given.Gain!, tolerance)
            || game.Layout.Extremes.LargestReward > LargestReward
        )
        {
            return given;
        }

        // A gain of exactly 0 often needs only a better proof. The method's strategies are good in transient states
        // too.
        if (IsUnswamped(game, given) && RecurrentPayoffs.Of(game, given.Max, given.Min) == default)
        {
            GameSolution held = hold(given);
            if (Vanishes(game, held))
            {
                return held with { Gain = held.Gain! with { Value = 0 } };
            }
        }

        GameSolution best = improve(given);

        // The payoffs that a mixed strategy balances stay large under any shaping, but not once they are added up.
        bool isOpen = !MeetsTolerance(best.Gain!, tolerance) && !Vanishes(game, best);
        if (isOpen && !game.HasPerfectInformation && !cancellation.IsCancellationRequested)
        {
            best = hold(best);
        }

        return Judged(game, given, best, tolerance, cancellation.IsCancellationRequested);
    }

    /// <summary>
    /// The size beside which a gain counts as 0: that of the recurrent rewards which cancel, or an ordinary size if
    /// play earns nothing in the long run. Rewards of one sign make a gain that is not 0, however rare they are.
    /// </summary>
    public static double ZeroScale(MarkovGame game, Strategy max, Strategy min)
    {
        var recurrent = RecurrentPayoffs.Of(game, max, min);
        bool earnsNothing = recurrent.Gain == 0 && recurrent.Loss == 0;
        if (!earnsNothing)
        {
            return Math.Min(recurrent.Gain, recurrent.Loss);
        }

        return Math.Max(StateAccuracy.OrdinarySize(game), ShareOfBalanced * Balanced(game, max, min));
    }

    /// <summary>The largest expected |reward| of a state in which both players mix.</summary>
    private static double Balanced(MarkovGame game, Strategy max, Strategy min)
    {
        double largest = 0;
        for (int state = 0; state < game.StateCount && !game.HasPerfectInformation; state++)
        {
            ReadOnlySpan<double> f = max.At(state);
            ReadOnlySpan<double> g = min.At(state);
            double size = 0;
            for (int a = 0; a < f.Length; a++)
            {
                for (int b = 0; b < g.Length; b++)
                {
                    size += f[a] * g[b] * Math.Abs(game.Outcome(state, a, b).Reward);
                }
            }

            bool bothMix = f.Count(0.0) < f.Length - 1 && g.Count(0.0) < g.Length - 1;
            largest = bothMix ? Math.Max(largest, size) : largest;
        }

        return largest;
    }

    /// <summary>The sharpened solution, with the status that its bounds have earned.</summary>
    private static GameSolution Judged(
        MarkovGame game,
        GameSolution given,
        GameSolution sharpened,
        double tolerance,
        bool cancelled
    )
    {
        Gain gain = sharpened.Gain!;
        if (MeetsTolerance(gain, tolerance))
        {
            return Ended(sharpened, Stop.Converged);
        }

        if (given.Converged && IsNearZero(game, given, sharpened))
        {
            if (!MayBeZero(gain))
            {
                return sharpened;
            }

            // A gain of 0 says nothing of transient states, where the method's mixed strategies are the more accurate.
            GameSolution zero = IsUnswamped(game, given) && !game.HasPerfectInformation ? given : sharpened;
            return zero with { Gain = zero.Gain! with { Value = 0 } };
        }

        if (cancelled)
        {
            return Ended(sharpened, Stop.Cancelled);
        }

        return given.Converged ? Ended(sharpened, Stop.RoundingLimit) : sharpened;
    }

    private static bool MayBeZero(Gain gain) => gain.Lower <= 0 && gain.Upper >= 0;

    private static bool IsUnswamped(MarkovGame game, GameSolution solution) =>
        solution.Converged && Width(solution.Gain!) <= Unswamped * game.Layout.Extremes.RewardUnit;

    private static bool Vanishes(MarkovGame game, GameSolution solution) =>
        MayBeZero(solution.Gain!) && Width(solution.Gain!) <= LeastGain * ZeroScale(game, solution.Max, solution.Min);

    private static bool IsNearZero(MarkovGame game, GameSolution given, GameSolution sharpened)
    {
        Gain gain = sharpened.Gain!;

        // Margins for underflow can leave a mixed strategy a weight of 10⁻³⁰⁰ on a reward.
        if (MayBeZero(gain) && Width(gain) <= StateAccuracy.Negligible)
        {
            return true;
        }

        bool earnsNothing = RecurrentPayoffs.Of(game, sharpened.Max, sharpened.Min) == default;
        double scale = ZeroScale(game, sharpened.Max, sharpened.Min);
        if (earnsNothing)
        {
            // A mixed strategy in doubles may lose a rounding of the rewards for ever, though both together earn
            // nothing.
            scale = Math.Max(scale, game.Layout.Extremes.RewardUnit);
        }

        // Strategies that tie may differ in what they are paid.
        if (MayBeZero(gain) && IsUnswamped(game, given))
        {
            scale = Math.Max(scale, ZeroScale(game, given.Max, given.Min));
        }

        return Math.Abs(gain.Value) <= Stop.NearZero * scale && Width(gain) <= WidestZero * scale;
    }

    private static GameSolution Ended(GameSolution solution, Stop stop) =>
        solution with
        {
            Status = stop.Status,
            Reason = stop.Reason,
        };
}
