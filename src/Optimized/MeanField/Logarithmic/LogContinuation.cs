using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The method for steep costs: <see cref="LogNewton"/> along a <see cref="ViscosityPath"/>, as in Reference's
/// <c>LogContinuation</c>. Where a coarser grid's solution is a good enough start, the path is left to that grid.
/// </summary>
internal sealed class LogContinuation
{
    /// <summary>A stage of the path has failed if it takes more steps.</summary>
    private const int MostStepsPerStage = 20;

    /// <summary>A stage ends when the crowd changes by less. It only has to give a start for the next.</summary>
    private const double StageAccuracy = 0.3;

    /// <summary>The thin densities need only have their order of magnitude by then.</summary>
    private const double TailAccuracy = 3;

    /// <summary>How far the linear systems of a stage are solved.</summary>
    private const double StageReduction = 1e-3;

    /// <summary>The same once a stage of the path has failed, which a rough step may have caused.</summary>
    private const double CarefulReduction = 1e-8;

    /// <summary>How far those after the path's end are.</summary>
    private const double FinalReduction = 1e-5;

    /// <summary>
    /// The steps after the path's end. The flows between basins near their balance by one factor e in a step, so each
    /// unit of the least ℓ allows one more.
    /// </summary>
    private const int LeastFinalSteps = 100;

    /// <summary>On the path, this share of an ergodic crowd is replaced while the noise crosses the torus.</summary>
    private const double RenewedShare = 1e-5;

    /// <summary>A cost is taken to vary over the width of the torus divided by this.</summary>
    private const double WavesPerWidth = 6;

    /// <summary>An estimate of the memory for each node and time step, with that of the methods before.</summary>
    private const double BytesPerNode = 2500;

    private readonly Scheme scheme;
    private readonly LogNewton newton;
    private readonly double width;

    /// <summary>Whether a lost path has ended where the costs have no value, since a density underflows.</summary>
    private bool hasUnderflowed;

    private double reduction = StageReduction;

    /// <exception cref="InvalidInputException">The grid is too large for this method.</exception>
    public LogContinuation(Scheme scheme)
    {
        scheme.Problem.Grid.RequireMemory(BytesPerNode * scheme.TimeSteps, MemoryFactor.Steps(scheme.TimeSteps));
        this.scheme = scheme;
        newton = new LogNewton(scheme);
        width = scheme.Problem.Grid.Axes.Max(axis => axis.To - axis.From);
    }

    /// <param name="progress">Is shown each iterate.</param>
    /// <param name="guess">A state near the solution, if one is known.</param>
    public Stop Solve(Progress progress, State? guess = null)
    {
        if (FollowPath(progress, guess) is not { } state)
        {
            return progress.Reason ?? (hasUnderflowed ? Stop.DensityUnderflows : Stop.NoEquilibriumReached);
        }

        newton.Restart();
        for (int n = 0; n < LeastFinalSteps - state.LeastLevel(); n++)
        {
            if (newton.Step(state, scheme.Problem.Viscosity, renewal: 0, FinalReduction) is not { } step)
            {
                return Underflows(state) ? Stop.DensityUnderflows : Stop.NoEquilibriumReached;
            }

            state = step.State;
            StepKind kind = step.TellsError ? StepKind.LogNewton : StepKind.Provisional;
            if (progress.ShouldStop(state.ToState(scheme), kind))
            {
                bool isUndetermined =
                    progress.Reason == Stop.Converged
                    && !Wells.AreDetermined(scheme, newton, state, progress.Tolerance);
                return isUndetermined ? Stop.ResidualAtRounding : progress.Reason;
            }
        }

        return Stop.NoEquilibriumReached;
    }

    private static State? SolveRoughly(Scheme coarse) =>
        new LogContinuation(coarse).FollowPath(progress: null, guess: null)?.ToState(coarse);

    /// <returns>A rough solution of the game itself. Null if the path is lost, or the solve has to stop.</returns>
    private LogState? FollowPath(Progress? progress, State? guess)
    {
        double target = scheme.Problem.Viscosity;
        guess ??= CoarseStart.For(scheme, SolveRoughly);
        if (guess is not null && SolveStage(target, LogState.Of(scheme, guess), progress) is { } direct)
        {
            return direct;
        }

        var reached = new LogState(scheme.Entries);
        var path = new ViscosityPath(target, FirstViscosity());
        while (!path.HasArrived)
        {
            if (path.IsLost || hasUnderflowed || progress?.Reason is not null)
            {
                return null;
            }

            if (SolveStage(path.Next, reached, progress) is { } solution)
            {
                reached = solution;
                hasUnderflowed = Underflows(solution);
                path.NoteSuccess();
            }
            else
            {
                path.NoteFailure();
                reduction = CarefulReduction;
            }
        }

        return reached;
    }

    /// <summary>
    /// One at which the noise outweighs the drift that the costs would cause, so the game is nearly linear.
    /// </summary>
    private double FirstViscosity()
    {
        double m = scheme.Data.UniformDensity;
        double km = m * (scheme.Data.KernelWeights?.Sum() ?? 0);
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        for (int node = 0; node < scheme.Torus.Count; node++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            double cost = scheme.Cost(node, scheme.TimeSteps - 1, m, km);
            least = Math.Min(least, cost);
            most = Math.Max(most, cost);
        }

        double range = most - least + scheme.Data.CrowdingCost;
        double length = width / WavesPerWidth;
        double viscosity = scheme.Problem.Viscosity;
        while (Speed(range * length / viscosity) * length > viscosity)
        {
            viscosity *= 2;
        }

        return viscosity;

        double Speed(double gradient) =>
            Math.Min(scheme.Weight(node: 0, m) * scheme.Problem.Hamiltonian.Slope(gradient), scheme.Problem.MaxSpeed);
    }

    /// <returns>Null if Newton's method fails at this viscosity, or if the solve has to stop.</returns>
    private LogState? SolveStage(double viscosity, LogState state, Progress? progress)
    {
        double renewal = scheme.IsErgodic ? RenewedShare * viscosity / (width * width) : 0;
        newton.Restart();
        for (int n = 0; n < MostStepsPerStage; n++)
        {
            LogStep? step = newton.Step(state, viscosity, renewal, reduction);
            if (step is null || (progress?.ShouldStop(step.State.ToState(scheme), StepKind.Provisional) ?? false))
            {
                return null;
            }

            state = step.State;
            if (step.IsWhole && step.CrowdChange < StageAccuracy && step.LargestChange < TailAccuracy)
            {
                return state;
            }
        }

        return null;
    }

    /// <summary>Whether a density has left the normal doubles, at a node whose cost has no value at 0.</summary>
    private bool Underflows(LogState state)
    {
        for (int entry = 0; entry < state.Entries; entry++)
        {
            (int node, int t) = Math.DivRem(entry, scheme.TimeSteps);
            double m = scheme.Data.UniformDensity * Math.Exp(state.L(entry));
            if (!double.IsNormal(m) && !double.IsFinite(scheme.Cost(node, t, m: 0, scheme.Convolved[entry])))
            {
                return true;
            }
        }

        return false;
    }
}
