using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Minimize the integral of cost × exp(−λt) up to the time T, plus the terminal value × exp(−λT). It is solved by the
/// semi-Lagrangian scheme, one step at a time from T back to 0.
/// </summary>
public sealed record FiniteHorizonProblem : ControlProblem
{
    /// <summary>T, the number of steps, the terminal value, and the times to keep.</summary>
    public required TimeHorizon Horizon { get; init; }

    /// <summary>g(x, a); by default 0.</summary>
    public RunningCost Cost { get; init; } = (_, _) => 0;

    /// <summary>λ ≥ 0.</summary>
    public double DiscountRate { get; init; }

    /// <summary>
    /// The value on and beyond the box's surface. Without it the state must stay inside until play ends, and the value
    /// is infinite where it cannot.
    /// </summary>
    public Field? Boundary { get; init; }

    /// <summary>What the controller pays to stop before T; null if it cannot.</summary>
    public Field? MinStop { get; init; }

    /// <summary>What the controller pays if the opponent stops before T; null if that cannot happen.</summary>
    public Field? MaxStop { get; init; }

    /// <summary>
    /// Gives the problem with the functions of a time t; null if none depends on it. Only the dynamics, the cost, the
    /// boundary value and the stopping payments are read from it. A function that is the same delegate as at the step
    /// before is not tabulated again.
    /// </summary>
    public Func<double, FiniteHorizonProblem>? AtTime { get; init; }

    internal override TimeHorizon TimeHorizon => Horizon;

    internal override ControlProblem AtStart => AtStep(0);

    /// <summary>The discount over one step.</summary>
    internal double Beta => Math.Exp(-DiscountRate * Horizon.Step);

    /// <summary>
    /// Whether a node can be infeasible: the box has walls and no boundary value, and the controller cannot stop.
    /// </summary>
    internal bool MayBeInfeasible => Boundary is null && MinStop is null && Grid.Axes.Any(axis => !axis.Periodic);

    internal bool CanStop => MinStop is not null || MaxStop is not null;

    private protected override string When => Time is { } t ? $", t = {Wording.Nearest(t, 6)}" : "";

    /// <summary>The time whose functions these are; null if they are those of all times.</summary>
    private double? Time { get; init; }

    internal override GridProblem With(TimeHorizon horizon) => this with { Horizon = horizon };

    /// <summary>The problem with the functions of the time step·Δt.</summary>
    internal FiniteHorizonProblem AtStep(int step)
    {
        if (AtTime is null)
        {
            return this;
        }

        double t = Horizon.TimeOf(step);
        FiniteHorizonProblem then = AtTime(t);
        if (then is null || Endings(then) != Endings(this))
        {
            throw new InvalidInputException(
                $"AtTime must keep the kinds of boundary and stopping, but does not at t = {Wording.Number(t)}"
            );
        }

        return this with
        {
            Dynamics = then.Dynamics,
            Cost = then.Cost,
            Boundary = then.Boundary,
            MinStop = then.MinStop,
            MaxStop = then.MaxStop,
            Time = t,
        };
    }

    internal override double CostAt(ReadOnlySpan<double> x, int control)
    {
        double cost = Cost(x, Pairs[control]);
        if (!(Math.Abs(cost) <= LargestNumber))
        {
            throw Refusal("'cost'", cost, x, control);
        }

        return cost;
    }

    internal double TerminalAt(ReadOnlySpan<double> x) => Grid.Finite(Horizon.Terminal(x), "terminal", x);

    internal double BoundaryAt(ReadOnlySpan<double> x) => Finite(Boundary!(x), "boundary", x);

    /// <summary>The payments for stopping, between which the value lies. One that is absent is infinite.</summary>
    internal (double Max, double Min) StopsAt(ReadOnlySpan<double> x)
    {
        double max = MaxStop is null ? double.NegativeInfinity : Finite(MaxStop(x), "max_stop", x);
        double min = MinStop is null ? double.PositiveInfinity : Finite(MinStop(x), "min_stop", x);
        if (max > min)
        {
            throw new InvalidInputException($"'max_stop' is above 'min_stop' at {Grid.Describe(x)}{When}");
        }

        return (max, min);
    }

    /// <summary>Refuses what is wrong with the problem's own numbers.</summary>
    internal void Validate(CancellationToken cancellation)
    {
        if (Horizon.Fault is { } fault)
        {
            throw new InvalidInputException(fault);
        }

        if (TimeStep is not null)
        {
            throw new InvalidInputException("'time_step' does not go with a 'horizon', whose 'steps' give it");
        }

        if (DiscountRate is not (>= 0 and < LargestNumber))
        {
            throw new InvalidInputException(
                $"'discount_rate' must be 0 or more, but is {Wording.Number(DiscountRate)}"
            );
        }

        ControlSettings.ValidateDynamicsAxes(this);

        // A survey tests what DynamicsAxes claims. A dependence may vanish at time 0.
        if (DynamicsAxes is not null)
        {
            _ = new Survey(AtStart, cancellation);
            _ = new Survey(AtStep(Horizon.Steps - 1), cancellation);
        }
    }

    private static (bool Boundary, bool MinStop, bool MaxStop) Endings(FiniteHorizonProblem problem) =>
        (problem.Boundary is not null, problem.MinStop is not null, problem.MaxStop is not null);

    private double Finite(double value, string key, ReadOnlySpan<double> x) =>
        Math.Abs(value) <= LargestNumber
            ? value
            : throw new InvalidInputException($"'{key}' is {Wording.Number(value)} at {Grid.Describe(x)}{When}");
}
