namespace StochasticGames.Control;

/// <summary>
/// Gives the stages of a finite horizon forwards in time, though they are computed backwards. If they do not all fit,
/// it keeps evenly spaced ones, and computes those between two of them again when their turn comes.
/// </summary>
/// <param name="steps">The engine's steps.</param>
/// <param name="mostKept">The stages that are kept at each depth of that recursion; at least 2.</param>
internal sealed class Replay(IBackwardSteps steps, int mostKept)
{
    /// <summary>The stages from step 1 to the horizon.</summary>
    public IEnumerable<Stage> Forwards() => UpTo(steps.Terminal(), firstStep: 1);

    private IEnumerable<Stage> UpTo(Stage last, int firstStep)
    {
        int spacing = ((last.Step - firstStep) / mostKept) + 1;
        var kept = new Stack<Stage>([last]);
        Stage stage = last;
        while (kept.Peek().Step - spacing >= firstStep)
        {
            stage = steps.Before(stage);
            if (stage.Step == kept.Peek().Step - spacing)
            {
                kept.Push(stage);
            }
        }

        int next = firstStep;
        while (kept.TryPop(out Stage? end))
        {
            foreach (Stage between in end.Step == next ? [end] : UpTo(end, next))
            {
                yield return between;
            }

            next = end.Step + 1;
        }
    }
}
