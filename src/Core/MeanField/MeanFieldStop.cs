namespace StochasticGames;

// The ways in which a mean field solve can fail.
internal sealed partial record Stop
{
    public static Stop NoEquilibriumReached { get; } =
        new(
            SolveStatus.Diverged,
            "the iteration diverges or oscillates; the method auto is made for strong coupling and small viscosity"
        );

    /// <summary>The steps have become tiny, but the equations are far from holding.</summary>
    public static Stop StuckAwayFromEquilibrium { get; } =
        new(SolveStatus.Stalled, "the residual stopped falling, at more than rounding explains");

    /// <summary>The equations hold as far as their residuals show, which is not far enough.</summary>
    public static Stop WellsUnbalanced { get; } =
        new(
            SolveStatus.RoundingLimit,
            "almost nobody moves between the parts of the crowd, and rounding leaves the level of u in each uncertain"
        );

    public static Stop DensityUnderflows { get; } =
        new(
            SolveStatus.RoundingLimit,
            "the density falls below 1e-308, and a cost has no value at m = 0; "
                + "give it one, as with log(m + 1e-300), or try more viscosity"
        );

    /// <summary>Whether <c>auto</c> should try its other method.</summary>
    public bool MissedEquilibrium => this == NoEquilibriumReached || this == StuckAwayFromEquilibrium;

    /// <param name="couplingFalls">Whether σF falls anywhere as m rises. Only then is there advice about it.</param>
    public static Stop NoMethodReachedEquilibrium(bool couplingFalls)
    {
        string advice = couplingFalls ? "try more viscosity, or a coupling that rises with m" : "try more viscosity";
        return new Stop(
            SolveStatus.Stalled,
            $"neither Newton's method with continuation nor policy iteration reached an equilibrium; {advice}"
        );
    }
}
