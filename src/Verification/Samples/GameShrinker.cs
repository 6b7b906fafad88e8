using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Simpler games to try in place of a failing one: fewer states, then fewer actions, then rounder numbers.
/// </summary>
internal static class GameShrinker
{
    /// <summary>A larger discount is replaced by this one, which is easy to follow by hand.</summary>
    private const double PlainDiscount = 0.5;

    public static IEnumerable<GameSample> Shrink(GameSample game)
    {
        if (game.States.Length > 1)
        {
            for (int state = 0; state < game.States.Length; state++)
            {
                yield return Without(game, state);
            }
        }

        foreach (OutcomeSample[][][] states in game.States.Simpler(rows => FewerActions(rows, game.Rules.Moves)))
        {
            yield return game with
            {
                States = states,
            };
        }

        foreach (OutcomeSample[][][] states in game.States.Simpler(OneOutcomeSimpler))
        {
            yield return game with
            {
                States = states,
            };
        }

        if (game.Rules.Discount > PlainDiscount)
        {
            yield return game.WithDiscount(PlainDiscount);
        }

        if (game.VectorScale > 1)
        {
            yield return game with
            {
                VectorScale = 1,
            };
        }
    }

    /// <summary>Transitions to the dropped state go to the one before it.</summary>
    private static GameSample Without(GameSample game, int dropped)
    {
        GameSample smaller = game with { States = game.States.Without(dropped) };
        return smaller.Map(outcome => outcome.Redirected(NewNumber));

        int NewNumber(int state) => state < dropped ? state : Math.Max(0, state - 1);
    }

    /// <summary>A matrix must stay rectangular. In turns, each row may lose a reply of its own.</summary>
    private static IEnumerable<OutcomeSample[][]> FewerActions(OutcomeSample[][] rows, Moves moves) =>
        moves == Moves.Simultaneous ? rows.Smaller() : rows.Shorter().Concat(rows.Simpler(row => row.Shorter()));

    private static IEnumerable<OutcomeSample[][]> OneOutcomeSimpler(OutcomeSample[][] rows) =>
        rows.Simpler(row => row.Simpler(SimplerOutcomes));

    /// <summary>First each successor made certain, and then rounder rewards.</summary>
    private static IEnumerable<OutcomeSample> SimplerOutcomes(OutcomeSample outcome)
    {
        bool isCertain = outcome.Next.Length == 1 && outcome.Mass == 1;
        if (!isCertain)
        {
            foreach (int next in outcome.Next.Select(step => step.State).Distinct())
            {
                yield return OutcomeSample.Certain(outcome.Reward, next);
            }
        }

        foreach (double reward in Payoffs.Shrink(outcome.Reward))
        {
            yield return outcome with
            {
                Reward = reward,
            };
        }
    }
}
