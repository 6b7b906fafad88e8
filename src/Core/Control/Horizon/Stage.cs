namespace StochasticGames.Control;

/// <summary>
/// All that a backward step needs of the time step·Δt. A node's <i>overshoot</i> is how far outside the box the state
/// must get before the horizon, as a share of the box's width. It is negative where the state can keep clear of the
/// walls. Unlike an infinite value it can be interpolated; docs/control.md has the scheme.
/// </summary>
/// <param name="Step">From 0 to the number of steps.</param>
/// <param name="V">The value at each node. At an infeasible one it is the cost of overshooting least.</param>
/// <param name="Overshoot">Null if no node can be infeasible.</param>
/// <param name="Policy">Each node's pair of controls, or a negative number that says why it has none.</param>
internal sealed record Stage(int Step, double[] V, double[]? Overshoot, int[] Policy)
{
    /// <summary>An overshoot up to this is the rounding of millions of steps, and counts as none.</summary>
    public const double Slack = 1e-9;

    /// <summary>In a policy, beside <see cref="ControlSolution.NoControl"/>.</summary>
    public const int MinStops = -2;

    /// <inheritdoc cref="MinStops"/>
    public const int MaxStops = -3;

    /// <summary>A policy's entry: the pair, unless a payment for stopping has taken the place of its value.</summary>
    public static int Entry(int pair, double goingOn, double value)
    {
        if (value == goingOn)
        {
            return pair;
        }

        return value < goingOn ? MinStops : MaxStops;
    }

    /// <summary>See <see cref="ControlSolution.Stops"/>.</summary>
    public sbyte StopAt(int node) =>
        Policy[node] switch
        {
            MaxStops => 1,
            MinStops => -1,
            _ => 0,
        };

    public bool IsFeasible(int node) => Overshoot is null || Overshoot[node] <= Slack;

    /// <summary>V as it is reported: infinite at the infeasible nodes.</summary>
    public double[] Values()
    {
        double[] values = [.. V];
        for (int node = 0; node < values.Length; node++)
        {
            if (!IsFeasible(node))
            {
                values[node] = double.PositiveInfinity;
            }
        }

        return values;
    }
}
