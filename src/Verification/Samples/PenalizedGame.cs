using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>An ordinary game with a further action in every state, which a penalty forbids.</summary>
/// <param name="Plain">The ordinary game.</param>
/// <param name="Kind">Where the penalty is paid.</param>
/// <param name="Size">What it costs the player who takes the action.</param>
/// <param name="ForFirst">Whether the first player has such an action.</param>
/// <param name="ForSecond">Whether the second player has one.</param>
internal sealed record PenalizedGame(GameSample Plain, Penalty Kind, double Size, bool ForFirst, bool ForSecond)
{
    private int FirstPenaltyState => Plain.States.Length;

    private int SecondPenaltyState => Plain.States.Length + 1;

    /// <summary>The first player's penalty as a payment from MIN to MAX.</summary>
    private double FirstPenalty => Plain.Rules.Moves == Moves.MinFirst ? Size : -Size;

    private double SecondPenalty => -FirstPenalty;

    /// <summary>
    /// The plain game's states keep their numbers, and are followed by one for each player's penalty.
    /// </summary>
    public GameSample Penalized() =>
        Plain
            .MapStates((rows, _) => WithForbiddenActions(rows))
            .WithState(InPenaltyState(FirstPenaltyState, FirstPenalty))
            .WithState(InPenaltyState(SecondPenaltyState, SecondPenalty));

    private OutcomeSample[][] WithForbiddenActions(OutcomeSample[][] rows)
    {
        if (rows.Length == 0)
        {
            return rows;
        }

        List<OutcomeSample[]> table = [];
        foreach (OutcomeSample[] row in rows)
        {
            table.Add(ForSecond ? [.. row, Forbidden(SecondPenaltyState, SecondPenalty)] : row);
        }

        if (ForFirst)
        {
            // If both break the rules, the first player is to blame.
            table.Add([.. Enumerable.Repeat(Forbidden(FirstPenaltyState, FirstPenalty), table[0].Length)]);
        }

        return [.. table];
    }

    private OutcomeSample Forbidden(int penaltyState, double penalty) =>
        Kind == Penalty.OnTheAction
            ? OutcomeSample.Certain(penalty, next: 0)
            : OutcomeSample.Certain(reward: 0, penaltyState);

    private OutcomeSample InPenaltyState(int state, double penalty)
    {
        // A trap has a gain of its own, and then the game has no single one.
        bool stays = Kind == Penalty.InATrap && Plain.Rules.Criterion != Criterion.Average;
        double reward = Kind == Penalty.OnTheAction ? 0 : penalty;
        return OutcomeSample.Certain(reward, stays ? state : 0);
    }
}
