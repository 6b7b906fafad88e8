using System.Runtime.CompilerServices;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Inexact Newton steps from the solution on a coarser grid, which is not in the paper. Where they fail, they follow a
/// <see cref="ViscosityPath"/> down from a viscosity that makes the game nearly linear.
/// </summary>
/// <param name="system">The game.</param>
/// <param name="isPatient">If not, the path is for the coarsest grid alone, and is soon given up.</param>
internal sealed class Continuation(NewtonSystem system, bool isPatient)
{
    /// <summary>Without patience, the path is lost when so many stages have failed.</summary>
    private const int MostFailuresInHaste = 4;

    /// <summary>A stage of the path has failed if it takes more steps.</summary>
    private const int MostStepsPerStage = 20;

    /// <summary>It has also failed when so many of its steps were longer than the one before.</summary>
    private const int MostSetbacks = 4;

    /// <summary>A stage ends at a relative step this short. It only has to give a start for the next.</summary>
    private const double StageAccuracy = 1e-3;

    /// <summary>How far the linear systems of a stage are solved.</summary>
    private const double StageReduction = 1e-2;

    /// <summary>How far those after the path's end are, so that each step gains about four digits.</summary>
    private const double FinalReduction = 1e-4;

    /// <summary>One step may divide the density by this at most, so that it stays positive.</summary>
    private const double MostThinning = 100;

    private readonly Scheme scheme = system.Scheme;

    /// <summary>Limits how far the density thins from one state to the next, and restores its mass.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void KeepDensityPositive(Scheme scheme, State state, State next)
    {
        ReadOnlySpan<double> before = state.M;
        Span<double> m = next.M;
        for (int entry = 0; entry < m.Length; entry++)
        {
            m[entry] = Math.Max(m[entry], before[entry] / MostThinning);
        }

        next.GiveMassOne(scheme.Data.CellVolume);
    }

    public Stop Solve(Progress progress)
    {
        if (FollowPath(progress) is not { } state)
        {
            return progress.Reason ?? Stop.NoEquilibriumReached;
        }

        do
        {
            state = SafeguardedStep(state, scheme.Problem.Viscosity, FinalReduction);
            StepKind kind = system.LastStepWasAccurate ? StepKind.Newton : StepKind.Provisional;
            if (progress.ShouldStop(state, kind))
            {
                return progress.Reason;
            }
        } while (system.LastStepWasAccurate);

        return Stop.NoEquilibriumReached;
    }

    /// <summary>The path and one step more, unobserved: enough for the start on a finer grid.</summary>
    /// <returns>Null if that fails.</returns>
    public State? SolveRoughly()
    {
        if (FollowPath(progress: null) is not { } state)
        {
            return null;
        }

        state = SafeguardedStep(state, scheme.Problem.Viscosity, FinalReduction);
        return system.LastStepWasAccurate ? state : null;
    }

    /// <returns>A rough solution of the game itself. Null if the path is lost, or the solve has to stop.</returns>
    private State? FollowPath(Progress? progress)
    {
        double target = scheme.Problem.Viscosity;
        State? guess = CoarseStart.For(scheme, coarse =>
            new Continuation(new NewtonSystem(coarse, usesChords: true), isPatient).SolveRoughly()
        );
        if (!isPatient && CoarseStart.Exists(scheme))
        {
            return guess is null ? null : SolveStage(target, guess, progress);
        }

        State reached = guess ?? scheme.Start();
        var path = new ViscosityPath(target, first: target);
        int mostFailures = isPatient ? int.MaxValue : MostFailuresInHaste;
        int failures = 0;
        while (!path.HasArrived)
        {
            if (SolveStage(path.Next, reached, progress) is { } solution)
            {
                reached = solution;
                path.NoteSuccess();
            }
            else
            {
                path.NoteFailure();
                failures++;
            }

            if (path.IsLost || failures == mostFailures || progress?.Reason is not null)
            {
                return null;
            }
        }

        return reached;
    }

    /// <returns>Null if Newton's method fails at this viscosity, or if the solve has to stop.</returns>
    private State? SolveStage(double viscosity, State state, Progress? progress)
    {
        double lastLength = double.PositiveInfinity;
        int setbacks = 0;
        for (int n = 0; n < MostStepsPerStage && setbacks < MostSetbacks; n++)
        {
            State next = SafeguardedStep(state, viscosity, StageReduction, isPatient);
            double length = next.DistanceTo(state, scheme.Data.LeastScale);
            if (progress is not null && progress.ShouldStop(next, StepKind.Provisional))
            {
                return null;
            }

            bool isSolved = isPatient ? system.LastStepWasUseful : system.LastStepWasAccurate;
            if (!isSolved || double.IsNaN(length))
            {
                return null;
            }

            if (length <= StageAccuracy)
            {
                return next;
            }

            if (length > lastLength)
            {
                setbacks++;
            }

            lastLength = length;
            state = next;
        }

        return null;
    }

    private State SafeguardedStep(State state, double viscosity, double reduction, bool persists = true)
    {
        State next;
        try
        {
            scheme.Viscosity = viscosity;
            next = system.Step(state, reduction, persists: persists);
        }
        finally
        {
            // Residuals are always reported for the game itself.
            scheme.Viscosity = scheme.Problem.Viscosity;
        }

        KeepDensityPositive(scheme, state, next);
        return next;
    }
}
