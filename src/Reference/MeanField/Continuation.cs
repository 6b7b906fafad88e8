using StochasticGames.MeanField;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// Newton's method along a path of viscosities, which is not in the paper. With much viscosity the game is nearly
/// linear, and each solution is the start for the next smaller viscosity.
/// </summary>
internal sealed class Continuation(Scheme scheme, Progress progress)
{
    /// <summary>A stage of the path has failed if it takes more steps.</summary>
    private const int MostStepsPerStage = 25;

    /// <summary>A stage ends at a relative step this short. It only has to give a start for the next.</summary>
    private const double StageAccuracy = 1e-4;

    /// <summary>The ratio between the viscosities of two stages, until one fails.</summary>
    private const double FirstStride = 4;

    /// <summary>The path is given up when failures have shortened the stride to this.</summary>
    private const double LeastStride = 1.005;

    /// <summary>The search for a first stage ends at this multiple of the game's own viscosity.</summary>
    private const double MostViscosityFactor = 1e8;

    /// <summary>One step may divide the density by this at most, so that it stays positive.</summary>
    private const double MostThinning = 100;

    public Stop Solve()
    {
        if (ClimbToSolvableStage() is not { } top || DescendToOwnViscosity(top) is not { } bottom)
        {
            return progress.Reason ?? Stop.NoEquilibriumReached;
        }

        State state = bottom.Solution;
        State before = state;
        do
        {
            State next = SafeguardedStep(scheme, state, before);
            before = state;
            state = next;
        } while (!progress.ShouldStop(state, StepKind.Newton));

        return progress.Reason;
    }

    /// <summary>Limits how far the density thins from one state to the next, and restores its mass.</summary>
    public static State WithPositiveDensity(Scheme game, State state, State next)
    {
        double[][] m = new double[game.TimeSteps][];
        for (int t = 0; t < game.TimeSteps; t++)
        {
            double[] positive = new double[game.Nodes];
            for (int i = 0; i < game.Nodes; i++)
            {
                positive[i] = Math.Max(next.M[t][i], state.M[t][i] / MostThinning);
            }

            m[t] = game.Torus.WithMassOne(positive);
        }

        return next with
        {
            M = m,
        };
    }

    private static State SafeguardedStep(Scheme game, State state, State before)
    {
        Matrix jacobian = Jacobian.WithChords(game, state, before);
        State next = Newton.Step(game, state, jacobian, game.Residuals(state));
        return WithPositiveDensity(game, state, next);
    }

    /// <summary>Raises the viscosity until Newton's method succeeds from the plain start.</summary>
    /// <returns>Null if it never does, or if the solve has to stop.</returns>
    private Stage? ClimbToSolvableStage()
    {
        double most = MostViscosityFactor * scheme.Viscosity;
        for (double viscosity = scheme.Viscosity; viscosity <= most; viscosity *= FirstStride)
        {
            Stage? stage = SolveStage(viscosity, scheme.Start());
            if (stage is not null || progress.HasStopped)
            {
                return stage;
            }
        }

        return null;
    }

    /// <summary>A stage that fails is tried again halfway, on a logarithmic scale.</summary>
    /// <returns>Null if the stride becomes too short, or if the solve has to stop.</returns>
    private Stage? DescendToOwnViscosity(Stage reached)
    {
        double stride = FirstStride;
        while (reached.Viscosity > scheme.Viscosity)
        {
            double viscosity = Math.Max(scheme.Viscosity, reached.Viscosity / stride);
            if (SolveStage(viscosity, reached.Solution) is { } stage)
            {
                reached = stage;
                continue;
            }

            stride = Math.Sqrt(reached.Viscosity / viscosity);
            if (stride < LeastStride || progress.HasStopped)
            {
                return null;
            }
        }

        return reached;
    }

    /// <returns>Null if Newton's method fails at this viscosity, or if the solve has to stop.</returns>
    private Stage? SolveStage(double viscosity, State start)
    {
        Scheme game = scheme with { Viscosity = viscosity };
        State before = start;
        State state = start;
        for (int n = 0; n < MostStepsPerStage; n++)
        {
            State next = SafeguardedStep(game, state, before);
            double step = next.DistanceTo(state, scheme.Sensitivity.LeastScale);
            if (progress.ShouldStop(next, StepKind.Provisional) || double.IsNaN(step))
            {
                return null;
            }

            if (step <= StageAccuracy)
            {
                return new Stage(viscosity, next);
            }

            before = state;
            state = next;
        }

        return null;
    }

    private sealed record Stage(double Viscosity, State Solution);
}
