using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>Turns the iterate at which a solve has ended into its result.</summary>
internal static class Answer
{
    public static MeanFieldSolution Of(Scheme scheme, MeasuredState iterate, Stop stop, int iterations)
    {
        iterate = iterate with { State = WithProperDensity(scheme, iterate.State) };
        double? exploitability;
        try
        {
            iterate = MeasuredState.Of(scheme, iterate.State, iterate.Kind);
            exploitability = Exploitability.Of(scheme, iterate);
        }
        catch (OperationCanceledException)
        {
            // The residuals may then be those from before the density was clipped.
            exploitability = null;
        }

        State state = iterate.State;
        return new MeanFieldSolution
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iterations,
            Values = [.. State.Joined(state.U), .. iterate.TerminalValues],
            Density = [.. scheme.InitialDensity, .. State.Joined(state.M)],
            ErgodicConstant = scheme.IsErgodic ? state.Lambda : null,
            Velocity = Velocity(scheme, iterate.BestPolicies),
            ValueResidual = iterate.ValueResidual,
            DensityResidual = iterate.DensityResidual,
            Residual = iterate.Residual,
            Exploitability = exploitability,
        };
    }

    /// <summary>Newton's method may leave the density a little below 0 where it all but vanishes.</summary>
    private static State WithProperDensity(Scheme scheme, State state)
    {
        double[][] m = new double[scheme.TimeSteps][];
        for (int t = 0; t < scheme.TimeSteps; t++)
        {
            double[] clipped = Array.ConvertAll(state.M[t], density => Math.Max(0, density));
            m[t] = scheme.Torus.WithMassOne(clipped);
        }

        return state with
        {
            M = m,
        };
    }

    private static GridField[] Velocity(Scheme scheme, Policy[] steps)
    {
        // Time T repeats the step before it.
        Policy[] instants = scheme.IsErgodic ? steps : [.. steps, steps[^1]];
        var components = new GridField[scheme.Torus.Dimension];
        for (int axis = 0; axis < components.Length; axis++)
        {
            List<double> velocity = [];
            foreach (Policy q in instants)
            {
                for (int i = 0; i < scheme.Nodes; i++)
                {
                    velocity.Add(q.Velocity(i, axis));
                }
            }

            components[axis] = MeanFieldSolution.VelocityAlong(scheme.Problem.Grid.Axes[axis], [.. velocity]);
        }

        return components;
    }
}
