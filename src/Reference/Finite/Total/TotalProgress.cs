using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Follows one solve of a total-reward game: it counts the iterates, shows them to the observer, keeps the proven
/// bounds, and asks the <see cref="TotalStoppingRule"/>.
/// </summary>
/// <param name="game">The game.</param>
/// <param name="options">The options.</param>
/// <param name="start">The policy improvement at the first iterate.</param>
/// <param name="cancellation">The token.</param>
internal sealed class TotalProgress(
    MarkovGame game,
    GameOptions options,
    Improvement start,
    CancellationToken cancellation
)
{
    private readonly TotalStoppingRule rule = new(options, cancellation);
    private readonly ProofSchedule proofs = new(options);
    private readonly GameOperators operators = new(game, cancellation);
    private Improvement last = start;
    private int iterateCount;
    private Stop? stop;

    public TotalBounds Bounds { get; } = new(game, start.F, start.G, options.Tolerance, cancellation);

    /// <summary>The n of the last iterate Cⁿ.</summary>
    public int Iterations => iterateCount - 1;

    /// <summary>Whether the rule has ended the solve.</summary>
    public bool HasEnded => stop is not null;

    /// <summary>
    /// For sweeps: takes in the policy improvement at the next iterate, beginning with C⁰, and proves its strategies if
    /// that is due. True if the solve has ended, or if the sweeps are stuck.
    /// </summary>
    public bool ShouldStopOrHandOver(Improvement step)
    {
        Count(step);
        SweepState state = proofs.Judge(Iterations, step);
        if (state != SweepState.Moving)
        {
            Bounds.Try(step.F, step.V);
            Bounds.Try(step.G, step.V);
        }

        AskRule(hasMoreToTry: true);
        return HasEnded || state == SweepState.Stuck;
    }

    /// <summary>For strategy improvement without sweeps: takes in the first iterate.</summary>
    public void Begin()
    {
        Count(last);
        AskRule(hasMoreToTry: true);
    }

    /// <summary>
    /// Takes in a round of strategy improvement, whose iterate is the middle of the bounds. Rounds that only finish the
    /// work of sweeps are not iterations of the method, and are neither counted nor shown.
    /// </summary>
    public bool ShouldStopAfterRound(bool hasMoreToTry)
    {
        if (!options.OnlySweeps)
        {
            Count(operators.Improve(TotalBounds.Finite(Bounds.Values(last.V), infinity: 0)));
        }

        AskRule(hasMoreToTry);
        return HasEnded;
    }

    /// <summary>The result. An algorithm that ended before the rule had stopped it was cancelled.</summary>
    public GameSolution Solution()
    {
        Stop end = stop ?? Stop.Cancelled;

        // A bound that is missing only because the solve was cut short says nothing about the game.
        bool wasCutShort = end.Status is SolveStatus.Cancelled or SolveStatus.IterationLimit;
        return new GameSolution
        {
            Status = end.Status,
            Reason = end.Reason,
            Iterations = Iterations,
            Residual = last.Residual,
            Values = [.. Bounds.Values(last.V)],
            Lower = [.. Bounds.Lower],
            Upper = [.. Bounds.Upper],
            Max = Bounds.F,
            Min = Bounds.G,
            Notes = wasCutShort ? [] : TotalNotes.Of(game, Bounds.Lower, Bounds.Upper, Bounds.F, Bounds.G),
        };
    }

    private void Count(Improvement step)
    {
        last = step;
        iterateCount++;
        options.Observer?.Invoke(new Iterate(Iterations, step.Residual, Bounds.Width, step.V));
    }

    private void AskRule(bool hasMoreToTry) =>
        stop = rule.Check(Iterations, new TotalStoppingRule.Measure(Bounds, hasMoreToTry));
}
