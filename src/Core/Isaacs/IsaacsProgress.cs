using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// Follows one solve through all its grids: counts the iterates, shows them to the observer, keeps the last, and asks
/// the engine's rule. It computes no number of the answer, so both engines use it.
/// </summary>
internal sealed class IsaacsProgress(IsaacsOptions options, CancellationToken cancellation)
{
    private Stage? stage;
    private GridResidual lastResidual;

    /// <summary>The iterates so far, on all grids together.</summary>
    public int Iterations { get; private set; }

    public bool HasIterationsLeft => Iterations < options.MaxIterations;

    /// <summary>Why the last loop ended. If none could begin, that is the iteration limit.</summary>
    public Stop Outcome { get; private set; } = Stop.IterationLimit(0);

    /// <summary>
    /// What a cancelled solve returns: the methods work in place, so their own values are half written by then. It is
    /// null before the first iterate, and if the token cannot be cancelled.
    /// </summary>
    public KeptIterate? Kept { get; private set; }

    /// <summary>From now on the iterates are these values, which change in place, and this rule judges them.</summary>
    public void Follow(Grid grid, double[] values, StoppingRule<GridResidual> rule)
    {
        stage = new Stage(grid, values, rule);
        Outcome = Stop.IterationLimit(Iterations);
    }

    /// <summary>Takes the values as one more iterate, and says whether the loop ends with it.</summary>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public bool ShouldStop(GridResidual residual)
    {
        Iterations++;
        lastResidual = residual;
        Keep(stage!.Grid, stage.Values, residual.Norm);
        options.Observer?.Invoke(new Iterate(Iterations, residual.Norm, double.PositiveInfinity, stage.Values));
        return ShouldStopAtLastIterate();
    }

    /// <summary>Asks the rule without counting an iterate, as a rule that has just taken over needs.</summary>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public bool ShouldStopAtLastIterate()
    {
        Stop? stop = stage!.Rule.Check(Iterations, lastResidual);
        if (stop is null)
        {
            return false;
        }

        // A cancellation must end the finer grids' loops too, so it takes the same way out as one in mid-step.
        if (stop == Stop.Cancelled)
        {
            throw new OperationCanceledException(cancellation);
        }

        Outcome = stop;
        return true;
    }

    /// <summary>Copies the values into <see cref="Kept"/>.</summary>
    public void Keep(Grid grid, double[] values, double residual)
    {
        if (!cancellation.CanBeCanceled)
        {
            return;
        }

        double[] copy = Kept?.Grid == grid ? Kept.Values : new double[values.Length];
        values.CopyTo(copy, 0);
        Kept = new KeptIterate(grid, copy, residual);
    }

    /// <summary>A whole iterate, with ‖F(v) − v‖∞ on its own grid.</summary>
    internal sealed record KeptIterate(Grid Grid, double[] Values, double Residual);

    private sealed record Stage(Grid Grid, double[] Values, StoppingRule<GridResidual> Rule);
}
