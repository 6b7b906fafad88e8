using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Newton's method (5.1) of Camilli and Tang, with full steps. It gives the iterates of Reference's <c>Newton</c>,
/// since <see cref="NewtonSystem"/> solves each linear system down to rounding.
/// </summary>
internal static class Newton
{
    /// <summary>A reduction of the linear residual that leaves a step exact to rounding.</summary>
    private const double ExactReduction = 1e-13;

    /// <summary>The method is given up when so many linear systems could not be solved.</summary>
    private const int MostInaccurateSteps = 4;

    public static Stop Solve(NewtonSystem system, Progress progress)
    {
        State state = system.Scheme.Start();
        int inaccurateSteps = 0;
        while (inaccurateSteps < MostInaccurateSteps)
        {
            state = system.Step(state, ExactReduction); // (5.1)
            StepKind kind = StepKind.Newton;
            if (!system.LastStepWasAccurate)
            {
                kind = StepKind.Provisional;
                inaccurateSteps++;
            }

            if (progress.ShouldStop(state, kind))
            {
                return progress.Reason;
            }
        }

        return Stop.NoEquilibriumReached;
    }
}
