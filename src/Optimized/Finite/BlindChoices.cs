using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// A state is blind if all of its actions pay the same, so that a constant start gives no reason to prefer one. Picking
/// the first makes policy iteration learn one layer of states per step, as in pursuit games. Random play reaches every
/// state at once.
/// </summary>
internal static class BlindChoices
{
    public static bool AreCommon(GameLayout layout)
    {
        int blind = 0;
        for (int state = 0; state < layout.StateCount; state++)
        {
            if (IsBlind(layout, state))
            {
                blind++;
            }
        }

        return blind >= Thresholds.LeastBlindShare * layout.StateCount;
    }

    /// <summary>Makes both players choose uniformly in the blind states.</summary>
    public static void PlayAtRandom(GameLayout layout, Profile profile)
    {
        for (int state = 0; state < layout.StateCount; state++)
        {
            if (!IsBlind(layout, state))
            {
                continue;
            }

            for (int row = layout.RowStart[state]; row < layout.RowStart[state + 1]; row++)
            {
                int replies = layout.OutcomesIn(row);
                profile.First[row] = 1.0 / layout.RowsIn(state);
                profile.Second.AsSpan(layout.ReplyStart(state, row), replies).Fill(1.0 / replies);
            }
        }
    }

    private static bool IsBlind(GameLayout layout, int state)
    {
        ReadOnlySpan<double> rewards = layout.Rewards.AsSpan(
            layout.FirstOutcome(state)..layout.FirstOutcome(state + 1)
        );
        return rewards.Length > 1 && !rewards.ContainsAnyExcept(rewards[0]);
    }
}
