using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Writes the state's time derivative at x under the control a.</summary>
/// <param name="x">The state, with a coordinate for each axis of the grid.</param>
/// <param name="a">The control's components, in the order of their names, and then the opponent's.</param>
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

    /// <summary>An opponent who can cut a speed to this share of the fastest can as good as stop the motion.</summary>
    private const double Stalled = 1e-3;

    private protected ControlProblem() { }

    /// <summary>The controls, all of which are tried.</summary>
    public required ControlSet Controls
    {
        get;
        init
        {
            field = value;
            Pairs = Paired(value, Opponent);
        }
    }

    /// <summary>
    /// The controls of a second player, who sees the control and makes the cost or the time as large as possible.
    /// Wherever a function is given a control, or a solution gives one, these components follow those of
    /// <see cref="Controls"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">The two players have over a million pairs of controls.</exception>
    public ControlSet Opponent
    {
        get;
        init
        {
            field = value;
            Pairs = Paired(Controls, value);
        }
    } = ControlSet.None;

    /// <summary>f(x, a).</summary>
    public required Dynamics Dynamics { get; init; }

    /// <summary>
    /// The axes that f depends on; null for all. Naming them lets a solver call f once for all nodes that share those
    /// coordinates. The claim is tested at sample nodes.
    /// </summary>
    public IReadOnlyList<int>? DynamicsAxes { get; init; }

    /// <summary>
    /// Δt. By default, the time in which the fastest motion crosses one cell, or a fiftieth of 1/λ if that is less.
    /// A finite horizon takes none, since its steps give it.
    /// </summary>
    public double? TimeStep { get; init; }

    /// <summary>
    /// Each control a with each <i>reply</i> b of the opponent, under the number a·<see cref="Replies"/> + b. Without
    /// an opponent these are the controls. Inside the solvers, the number of a control is that of a pair.
    /// </summary>
    internal ControlSet Pairs { get; private init; } = ControlSet.None;

    internal int Replies => Opponent.Count;

    /// <summary>Whether there is an opponent who has a choice.</summary>
    internal bool IsGame => Replies > 1;

    /// <summary>The problem with the functions of time 0.</summary>
    internal virtual ControlProblem AtStart => this;

    /// <summary>What a refusal says of the time, after the point.</summary>
    private protected virtual string When => "";

    /// <summary>
    /// g(x, a) for the pair of the given number; 1 for minimum time. A cost that is not finite is refused.
    /// </summary>
    internal abstract double CostAt(ReadOnlySpan<double> x, int control);

    /// <summary>Writes f(x, a) for the pair of the given number, and refuses a rate that is not finite.</summary>
    internal void Rates(ReadOnlySpan<double> x, int control, Span<double> rate)
    {
        rate.Clear();
        Dynamics(x, Pairs[control], rate);
        for (int k = 0; k < rate.Length; k++)
        {
            if (!(Math.Abs(rate[k]) <= LargestNumber))
            {
                throw Refusal($"'rate' of axis {Wording.Quote(Grid.Axes[k].Name)}", rate[k], x, control);
            }
        }
    }

    /// <summary>
    /// Writes the motion that one of <see cref="Controls"/> assures along each axis: the rate nearest to 0 that the
    /// opponent can bring about. Without an opponent it is f(x, a).
    /// </summary>
    internal void AssuredRates(ReadOnlySpan<double> x, int control, Span<double> rate)
    {
        Rates(x, control * Replies, rate);
        Span<double> other = stackalloc double[rate.Length];
        for (int reply = 1; reply < Replies; reply++)
        {
            Rates(x, (control * Replies) + reply, other);
            for (int k = 0; k < rate.Length; k++)
            {
                double slower = double.MinMagnitude(rate[k], other[k]);
                double faster = double.MaxMagnitude(rate[k], other[k]);
                rate[k] = slower / faster > Stalled ? slower : 0;
            }
        }
    }

    /// <param name="controls">Null while an object initializer has not come to them yet.</param>
    /// <param name="opponent">The opponent's.</param>
    private static ControlSet Paired(ControlSet? controls, ControlSet opponent)
    {
        ArgumentNullException.ThrowIfNull(opponent);
        if (controls is null || opponent == ControlSet.None)
        {
            return controls ?? ControlSet.None;
        }

        if ((long)controls.Count * opponent.Count > ControlSet.MostControls)
        {
            throw new InvalidInputException(
                $"'opponent': {opponent.Count} controls against {controls.Count} are over a million pairs"
            );
        }

        return controls.Times(opponent);
    }

    private protected InvalidInputException Refusal(string key, double value, ReadOnlySpan<double> x, int control)
    {
        string place = Grid.Describe(x) + When + ControlSet.Describe(Pairs.Names, Pairs[control]);
        return new InvalidInputException($"{key} is {Wording.Number(value)} at {place}");
    }
}
