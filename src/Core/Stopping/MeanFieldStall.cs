namespace StochasticGames;

/// <summary>
/// When to give up a method for mean field games, by the lengths of its steps, each relative to the size of the
/// iterate.
/// </summary>
internal sealed class MeanFieldStall(double tolerance)
{
    /// <summary>A method that ends with shorter relative steps and residuals than this was near the solution.</summary>
    private const double Near = 1e-6;

    /// <summary>A step counts as progress if it is below this share of the last one that did.</summary>
    private const double ClearFall = 0.99;

    /// <summary>So many steps without progress end the method.</summary>
    private const int Patience = 40;

    /// <summary>A step this short is rounding, so that waiting long after it is of no use.</summary>
    private const double TinyStep = 1e-11;

    private const int PatienceAfterTinyStep = 4;

    private readonly StallWatch watch = new(ClearFall);
    private int steps;

    /// <summary>Takes note of a step that has not converged.</summary>
    /// <param name="step">Its length.</param>
    /// <param name="residual">That of the iterate to which it has led.</param>
    /// <param name="equationsHoldTo">
    /// The engine's test of the residuals against a relative tolerance. It only chooses between two ways to fail.
    /// </param>
    /// <returns>Null if the method may go on.</returns>
    public Stop? ReasonToGiveUp(double step, double residual, Func<double, bool> equationsHoldTo)
    {
        if (!double.IsFinite(step + residual))
        {
            return Stop.NoEquilibriumReached;
        }

        steps++;
        watch.Note(steps, step);
        int patience = watch.Record < TinyStep ? PatienceAfterTinyStep : Patience;
        if (watch.IdleIterations < patience)
        {
            return null;
        }

        if (watch.Record >= Near)
        {
            return Stop.NoEquilibriumReached;
        }

        return equationsHoldTo(Math.Max(tolerance, Near)) ? Stop.ResidualAtRounding : Stop.StuckAwayFromEquilibrium;
    }
}
