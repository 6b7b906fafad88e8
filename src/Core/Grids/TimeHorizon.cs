namespace StochasticGames.Grids;

/// <summary>The time span of a problem that is solved backwards, from a terminal value to time 0.</summary>
/// <param name="Length">T, the time at which play ends.</param>
/// <param name="Steps">The number of equal time steps.</param>
/// <param name="Terminal">The value at time T.</param>
public sealed record TimeHorizon(double Length, int Steps, Field Terminal)
{
    /// <summary>Between these sizes, a product of a step or its inverse with two other data stays finite.</summary>
    private const double ShortestStep = 1e-100;

    private const double GreatestLength = 1e100;

    /// <summary>
    /// The times from 0 to T whose values are kept, beside those of time 0. Each is moved to the nearest step. No other
    /// slice is stored, so memory does not grow with the steps.
    /// </summary>
    public IReadOnlyList<double> KeptTimes { get; init; } = [];

    /// <summary>Δt.</summary>
    public double Step => Length / Steps;

    /// <summary>Why the horizon is unusable, beginning with the key; null if it is usable.</summary>
    internal string? Fault
    {
        get
        {
            if (Steps < 1)
            {
                return "'steps' must be at least 1";
            }

            if (!(Step > ShortestStep && Length < GreatestLength))
            {
                return $"'horizon' must be from 1e-100 a step to 1e100, but is {Wording.Number(Length)}";
            }

            foreach (double time in KeptTimes)
            {
                if (!(time >= 0 && time <= Length))
                {
                    return $"the time {Wording.Number(time)} is not from 0 to the horizon, {Wording.Number(Length)}";
                }
            }

            return null;
        }
    }

    /// <summary>The time of a slice.</summary>
    /// <param name="slice">From 0, for time 0, to <see cref="Steps"/>, for time T.</param>
    /// <returns>slice × Δt, which is exactly T at the end.</returns>
    public double TimeOf(int slice) => slice == Steps ? Length : Length * slice / Steps;

    /// <summary>The numbers of the slices that are nearest to <see cref="KeptTimes"/>.</summary>
    internal HashSet<int> KeptSlices() => [.. KeptTimes.Select(time => (int)Math.Round(time / Length * Steps))];
}
