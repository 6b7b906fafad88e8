namespace StochasticGames;

/// <summary>When either engine gives up on an Isaacs equation on one grid.</summary>
/// <param name="width">The sum of the axes' node counts.</param>
/// <param name="isSweep">Whether an iteration is a sweep of value iteration or Gauss–Seidel.</param>
internal sealed class IsaacsStall(int width, bool isSweep)
{
    /// <summary>A residual has fallen if it is below this share of its record.</summary>
    private const double Fall = 0.99;

    /// <summary>Far above any datum of a problem, which is at most 10¹⁰⁰, and its square is still finite.</summary>
    private const double DivergentResidual = 1e150;

    /// <summary>
    /// A stall is put down to rounding only if the residual is below this share of the largest |value|.
    /// </summary>
    private const double RoundingResidual = 1e-12;

    /// <summary>The estimated error must then be below this share of the largest |value| too.</summary>
    private const double RoundingError = 1e-7;

    /// <summary>
    /// A policy step solves its linear system, so a few idle ones show that rounding is all that is left.
    /// </summary>
    private const int PolicyPatienceAtRounding = 3;

    private const int LeastPolicyPatience = 20;
    private const int LeastSweepPatience = 1000;

    private readonly StallWatch residuals = new(Fall);
    private readonly StallWatch excesses = new(Fall);
    private readonly PeakWatch peaks = new(Fall);

    /// <summary>
    /// How many iterations may pass without a fall: enough for a change to cross the grid. Sweeps spread it as a random
    /// walk does, in width² steps. A policy step may move a free boundary by only one cell.
    /// </summary>
    private double Patience =>
        isSweep ? LeastSweepPatience + ((double)width * width) : LeastPolicyPatience + (2.0 * width);

    public static bool HasDiverged(double residual) => double.IsNaN(residual) || residual >= DivergentResidual;

    /// <summary>Why to give up at iterate n, or null to go on.</summary>
    /// <param name="n">The iteration.</param>
    /// <param name="residual">‖F(v) − v‖∞.</param>
    /// <param name="duration">What turns a residual into an estimate of the error.</param>
    /// <param name="largestValue">‖v‖∞.</param>
    public Stop? Check(int n, double residual, double duration, double largestValue)
    {
        if (HasDiverged(residual))
        {
            return Stop.Diverged;
        }

        residuals.Note(n, residual);
        peaks.Note(residual, span: Patience / 2);
        bool isResidualTiny = residuals.Record <= RoundingResidual * largestValue;
        bool isErrorTiny = residuals.Record * duration <= RoundingError * largestValue;
        if (isResidualTiny && isErrorTiny)
        {
            double patience = isSweep ? Patience : PolicyPatienceAtRounding;
            return residuals.IdleIterations > patience ? Stop.ResidualAtRounding : null;
        }

        // An early residual may be small by chance, and far below later ones that fall steadily.
        return residuals.IdleIterations > Patience && !peaks.AreFalling ? Stop.ResidualStalled : null;
    }

    /// <summary>The same question once the largest values have converged, and far smaller ones have not.</summary>
    /// <param name="n">The iteration.</param>
    /// <param name="excess">The largest residual that is more than its own node allows.</param>
    public Stop? CheckSmallValues(int n, double excess)
    {
        excesses.Note(n, excess);
        return excesses.IdleIterations > Patience ? Stop.SmallValuesUnsettled : null;
    }
}
