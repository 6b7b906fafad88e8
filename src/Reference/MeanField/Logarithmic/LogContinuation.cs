using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// The method for steep costs, which is not in the paper: <see cref="LogNewton"/> along a path of viscosities, from one
/// at which the game is nearly linear.
/// </summary>
/// <remarks>
/// <para>
/// Notation: ℓ is the logarithm of the density. On the path an ergodic game has a small renewal rate, so that no room
/// is ever quite empty when it becomes worth filling. The last steps are on the game itself.
/// </para>
/// <para>Stopping: that of <see cref="StoppingRule"/>, once every density has settled relative to its own size.</para>
/// <para>
/// Guarantee: none. But if F rises with m and w does not depend on it, the Jacobian is regular wherever m &gt; 0, so
/// the path neither folds nor branches.
/// </para>
/// </remarks>
internal sealed class LogContinuation(Scheme scheme, Progress progress)
{
    /// <summary>A stage of the path has failed if it takes more steps.</summary>
    private const int MostStepsPerStage = 20;

    /// <summary>A stage ends when the crowd changes by less. It only has to give a start for the next.</summary>
    private const double StageAccuracy = 0.3;

    /// <summary>The thin densities need only have their order of magnitude by then.</summary>
    private const double TailAccuracy = 3;

    /// <summary>
    /// The steps after the path's end. The flows between basins near their balance by one factor e in a step, so each
    /// unit of the least ℓ allows one more.
    /// </summary>
    private const int LeastFinalSteps = 100;

    /// <summary>The largest ratio between the viscosities of two stages.</summary>
    private const double LongestStride = 4;

    /// <summary>The path is given up when failures have shortened the stride to this.</summary>
    private const double ShortestStride = 1.005;

    /// <summary>A success raises the stride to this power.</summary>
    private const double StrideGrowth = 1.3;

    /// <summary>The search for a first stage ends after so many rises of the viscosity.</summary>
    private const int MostRises = 13;

    /// <summary>On the path, this share of an ergodic crowd is replaced while the noise crosses the torus.</summary>
    private const double RenewedShare = 1e-5;

    /// <summary>A cost is taken to vary over the width of the torus divided by this.</summary>
    private const double WavesPerWidth = 6;

    private readonly double width = scheme.Problem.Grid.Axes.Max(axis => axis.To - axis.From);

    /// <param name="guess">A state near the solution, if one is known.</param>
    public Stop Solve(State? guess = null)
    {
        Stage? reached = guess is null ? null : SolveStage(scheme.Viscosity, LogState.Of(scheme, guess));
        reached ??= FirstStage();
        double stride = LongestStride;
        while (reached?.Viscosity > scheme.Viscosity && stride >= ShortestStride && !progress.HasStopped)
        {
            if (Underflows(reached.Solution))
            {
                return Stop.DensityUnderflows;
            }

            // A stage that fails is tried again halfway, on a logarithmic scale.
            double viscosity = Math.Max(scheme.Viscosity, reached.Viscosity / stride);
            Stage? next = SolveStage(viscosity, reached.Solution);
            stride = next is null
                ? Math.Sqrt(reached.Viscosity / viscosity)
                : Math.Min(LongestStride, Math.Pow(stride, StrideGrowth));
            reached = next ?? reached;
        }

        if (reached?.Viscosity != scheme.Viscosity)
        {
            return progress.Reason ?? Stop.NoEquilibriumReached;
        }

        return Finish(reached.Solution);
    }

    private Stop Finish(LogState state)
    {
        var newton = new LogNewton(scheme, renewal: 0, state);
        for (int n = 0; n < LeastFinalSteps - state.LeastLevel; n++)
        {
            if (newton.Step() is not { } step)
            {
                return Underflows(state) ? Stop.DensityUnderflows : Stop.NoEquilibriumReached;
            }

            state = step.End;
            if (progress.ShouldStop(state.ToState(scheme), step.TellsError ? StepKind.LogNewton : StepKind.Provisional))
            {
                bool isUndetermined =
                    progress.Reason == Stop.Converged && !Wells.AreDetermined(scheme, state, progress.Tolerance);
                return isUndetermined ? Stop.ResidualAtRounding : progress.Reason;
            }
        }

        return Stop.NoEquilibriumReached;
    }

    /// <returns>Null if Newton's method never succeeds from the plain start, or if the solve has to stop.</returns>
    private Stage? FirstStage()
    {
        double viscosity = FirstViscosity();
        for (int rises = 0; rises <= MostRises && !progress.HasStopped; rises++)
        {
            if (SolveStage(viscosity, LogState.Of(scheme, scheme.Start())) is { } stage)
            {
                return stage;
            }

            viscosity *= LongestStride;
        }

        return null;
    }

    /// <summary>
    /// A cost that varies by V over a length d gives u the slope Vd/ε. The game is nearly linear if the speed at that
    /// slope carries less far than the noise does, which is if it is below ε/d.
    /// </summary>
    private double FirstViscosity()
    {
        double m = scheme.Torus.UniformDensity;
        double km = m * (scheme.Convolution?.Integral ?? 0);
        double[] costs = Vectors.Tabulate(scheme.Nodes, i => scheme.CostAt(scheme.TimeSteps - 1, i, m, km));
        double range = costs.Max() - costs.Min() + scheme.Sensitivity.CrowdingCost;
        double d = width / WavesPerWidth;
        for (double viscosity = scheme.Viscosity; ; viscosity *= 2)
        {
            double freeSpeed = scheme.Weight(i: 0, m) * scheme.Problem.Hamiltonian.Slope(range * d / viscosity);
            bool driftDominates = Math.Min(freeSpeed, scheme.Problem.MaxSpeed) > viscosity / d;
            if (!driftDominates)
            {
                return viscosity;
            }
        }
    }

    /// <returns>Null if Newton's method fails at this viscosity, or if the solve has to stop.</returns>
    private Stage? SolveStage(double viscosity, LogState start)
    {
        double renewal = scheme.IsErgodic ? RenewedShare * viscosity / (width * width) : 0;
        var newton = new LogNewton(scheme with { Viscosity = viscosity }, renewal, start);
        for (int n = 0; n < MostStepsPerStage; n++)
        {
            if (newton.Step() is not { } step || progress.ShouldStop(step.End.ToState(scheme), StepKind.Provisional))
            {
                return null;
            }

            if (step is { IsWhole: true, CrowdChange: < StageAccuracy, LargestChange: < TailAccuracy })
            {
                return new Stage(viscosity, step.End);
            }
        }

        return null;
    }

    /// <summary>Whether a density has left the normal doubles, at a node whose cost has no value at 0.</summary>
    private bool Underflows(LogState state)
    {
        foreach ((int t, double[] m) in state.ToState(scheme).M.Index())
        {
            double[] km = scheme.Convolved(m);
            for (int i = 0; i < scheme.Nodes; i++)
            {
                if (!double.IsNormal(m[i]) && !double.IsFinite(scheme.CostAt(t, i, m: 0, km[i])))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private sealed record Stage(double Viscosity, LogState Solution);
}
