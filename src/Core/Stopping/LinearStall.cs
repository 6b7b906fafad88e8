namespace StochasticGames;

/// <summary>When either engine gives up on a linear system.</summary>
/// <param name="first">The number of the start.</param>
internal sealed class LinearStall(int first)
{
    /// <summary>A residual has fallen if it is below this share of its record.</summary>
    private const double Fall = 0.9;

    /// <summary>
    /// Each iteration is a whole cycle or solve, so this many without a fall show that none will come.
    /// </summary>
    private const int Patience = 4;

    /// <summary>A method that has come this far suits the matrix, so what stops it is rounding.</summary>
    private const double RoundingResidual = 1e-6;

    private readonly StallWatch residuals = new(Fall);

    /// <summary>Why to give up at iterate n, or null to go on.</summary>
    /// <param name="n">The iteration.</param>
    /// <param name="residual">Its ‖b − Ax‖₂/‖b‖₂.</param>
    /// <param name="reported">That of the x that the solver would return.</param>
    public Stop? Check(int n, double residual, double reported)
    {
        // A first cycle may raise the residual while it lowers the error.
        if (n == first + 1)
        {
            residuals.Restart(n, residual);
        }
        else
        {
            residuals.Note(n, residual);
        }

        if (residuals.IdleIterations < Patience && double.IsFinite(residual))
        {
            return null;
        }

        return reported < RoundingResidual ? Stop.ResidualAtRounding : Stop.Singular;
    }
}
