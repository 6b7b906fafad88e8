using StochasticGames.Control;

namespace StochasticGames.Reference.Control;

/// <summary>Turns the last iterate into the solution that the caller gets.</summary>
internal static class Report
{
    public static ControlSolution Of(Bellman bellman, double[] v, Progress progress)
    {
        // An algorithm that the rule did not stop was cancelled.
        Stop stop = progress.Stop ?? Stop.Cancelled;
        bool[]? reaches = null;
        try
        {
            if (bellman.Scheme is MinimumTimeScheme)
            {
                reaches = Reachability.Reaches(bellman, v);
            }
        }
        catch (OperationCanceledException) when (bellman.Cancellation.IsCancellationRequested)
        {
            stop = Stop.Cancelled;
        }

        ControlSettings settings = bellman.Scheme.Settings;
        double noValue = ControlSolution.NoValue(stop.Status);
        double[] values = new double[v.Length];
        for (int i = 0; i < v.Length; i++)
        {
            values[i] = ValueAt(i) ?? noValue;
        }

        var feedback = new Feedback(settings, v, bellman.Excluded);
        return new ControlSolution(settings.Problem, feedback, () => Controls(bellman, v))
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = progress.Iterations,
            Residual = progress.Accuracy?.Residual ?? double.PositiveInfinity,
            ErrorBound = progress.Accuracy?.Bound ?? double.PositiveInfinity,
            OwnError = progress.Accuracy?.Own,
            Values = [.. values],
        };

        // The cost or the time at a node; null if it has none.
        double? ValueAt(int i)
        {
            if (bellman.Scheme is InfiniteHorizonScheme)
            {
                return bellman.IsInfeasible(i) ? null : v[i];
            }

            bool hasTime = Kruzhkov.IsFiniteTime(v[i]) && (reaches is null || reaches[i]);
            return hasTime ? Kruzhkov.Time(v[i], settings.Rate) : null;
        }
    }

    /// <summary>
    /// (2.14) at each node. It runs on first use, so it ignores the token, which may be cancelled by then.
    /// </summary>
    private static int[] Controls(Bellman bellman, double[] v)
    {
        int[] controls = new int[v.Length];
        for (int i = 0; i < v.Length; i++)
        {
            controls[i] = bellman.ArgMinAt(i, v).Control ?? ControlSolution.NoControl;
        }

        return controls;
    }
}
