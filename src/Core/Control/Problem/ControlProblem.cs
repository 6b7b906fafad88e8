using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Writes the state's time derivative at x under the control a.</summary>
/// <param name="x">The state, with a coordinate for each axis of the grid.</param>
/// <param name="a">The control's components, in the order of their names.</param>
/// <param name="rate">Receives the derivative of each coordinate. It starts as zeros.</param>
public delegate void Dynamics(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> rate);

/// <summary>
/// Deterministic optimal control, discretized by the semi-Lagrangian scheme of Alla, Falcone and Kalise.
/// </summary>
public abstract record ControlProblem : GridProblem
{
    /// <summary>
    /// A larger number in a problem is refused like an infinite one, which keeps products from overflowing.
    /// </summary>
    internal const double LargestNumber = 1e100;

    private protected ControlProblem() { }

    /// <summary>The controls, all of which are tried.</summary>
    public required ControlSet Controls { get; init; }

    /// <summary>f(x, a).</summary>
    public required Dynamics Dynamics { get; init; }

    /// <summary>
    /// The axes that f depends on; null for all. Naming them lets a solver call f once for all nodes that share those
    /// coordinates. The claim is tested at sample nodes.
    /// </summary>
    public IReadOnlyList<int>? DynamicsAxes { get; init; }

    /// <summary>
    /// Δt. By default, the time in which the fastest motion crosses one cell, or a fiftieth of 1/λ if that is less.
    /// </summary>
    public double? TimeStep { get; init; }

    /// <summary>Writes f(x, a) for the control of the given number, and refuses a rate that is not finite.</summary>
    internal void Rates(ReadOnlySpan<double> x, int control, Span<double> rate)
    {
        rate.Clear();
        Dynamics(x, Controls[control], rate);
        for (int k = 0; k < rate.Length; k++)
        {
            if (!(Math.Abs(rate[k]) <= LargestNumber))
            {
                throw Refusal($"'rate' of axis {Wording.Quote(Grid.Axes[k].Name)}", rate[k], x, control);
            }
        }
    }

    private protected InvalidInputException Refusal(string key, double value, ReadOnlySpan<double> x, int control)
    {
        string place = Grid.Describe(x) + ControlSet.Describe(Controls.Names, Controls[control]);
        return new InvalidInputException($"{key} is {Wording.Number(value)} at {place}");
    }
}
