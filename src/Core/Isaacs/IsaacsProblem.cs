using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// Equation (10) of Akian and Detournay on a box, where MIN sees MAX's control:
/// max over a, min over b of Σ (diffusionᵢ vᵢᵢ + driftᵢ vᵢ) − discountRate·v + reward = 0.
/// With one player it is a Hamilton–Jacobi–Bellman equation, and with stopping the variational inequality (11).
/// It may also have cross derivatives, jumps along discrete axes, and a horizon. The grid's axes say what happens at
/// their ends.
/// </summary>
public sealed partial record IsaacsProblem : GridProblem
{
    /// <summary>The largest size of a coefficient, so that a product of three such numbers is still finite.</summary>
    private const double LargestDatum = 1e100;

    /// <summary>The best drift is a slope divided by its cost, so the cost's inverse has the same limit.</summary>
    private const double LeastDriftCost = 1e-100;

    private static readonly Field NoBoundary = _ => double.NaN;

    /// <summary>The coefficients.</summary>
    public required IsaacsDynamics Dynamics { get; init; }

    /// <summary>
    /// The value at the ends of the axes that are <see cref="AxisEnd.Value"/>; needed only if there are any.
    /// </summary>
    public Field Boundary { get; init; } = NoBoundary;

    /// <summary>The approximation of first derivatives.</summary>
    public Scheme Scheme { get; init; }

    /// <summary>
    /// MAX's controls. With a <see cref="MaxResponse"/>, only their names count, and the first control, which starts
    /// the iteration.
    /// </summary>
    public ControlSet MaxControls { get; init; } = ControlSet.None;

    /// <summary>MIN's controls, likewise.</summary>
    public ControlSet MinControls { get; init; } = ControlSet.None;

    /// <summary>MAX's best control in closed form, in place of a search. It must allow for MIN's reply.</summary>
    public ResponseRule? MaxResponse { get; init; }

    /// <summary>MIN's best control in closed form, in place of a search.</summary>
    public ResponseRule? MinResponse { get; init; }

    /// <summary>MAX adds any drift α with |α| at most this.</summary>
    public double MaxDriftRadius { get; init; }

    /// <summary>MIN adds any drift β and pays this times |β|²/2; infinite if MIN cannot.</summary>
    public double MinDriftCost { get; init; } = double.PositiveInfinity;

    /// <summary>What MIN pays if MAX stops; null if MAX cannot.</summary>
    public Field? MaxStop { get; init; }

    /// <summary>What MIN pays if MIN stops; null if MIN cannot.</summary>
    public Field? MinStop { get; init; }

    /// <summary>
    /// The pairs of axes that have a cross derivative, in the order of <see cref="Coefficients.Cross"/>.
    /// </summary>
    public IReadOnlyList<AxisPair> CorrelatedAxes
    {
        get => Array.AsReadOnly(Pairs);
        init => Pairs = [.. value];
    }

    /// <summary>
    /// The rates of the discrete axes. Each adds rate × (v there − v) to the equation. Null if they never jump.
    /// </summary>
    public JumpRates? JumpRates { get; init; }

    /// <summary>With a horizon the equation gains the term vₜ, and is solved by implicit Euler steps.</summary>
    public TimeHorizon? Horizon { get; init; }

    /// <summary>
    /// Under a horizon, gives a problem whose functions are those of a time: its dynamics, boundary, stopping payments,
    /// jump rates and responses then replace this one's. Null if nothing depends on the time.
    /// </summary>
    public Func<double, IsaacsProblem>? AtTime { get; init; }

    internal AxisPair[] Pairs { get; private init; } = [];

    internal override TimeHorizon? TimeHorizon => Horizon;

    internal bool CanStop => MaxStop is not null || MinStop is not null;

    /// <summary>Whether the coefficients depend on the state alone.</summary>
    internal bool HasFixedCoefficients =>
        MaxControls.Count == 1 && MinControls.Count == 1 && MaxResponse is null && MinResponse is null;

    internal bool HasConstrainedEnd =>
        Grid.Axes.Any(axis => axis.LowerEnd == AxisEnd.Constrain || axis.UpperEnd == AxisEnd.Constrain);

    /// <summary>Why the problem cannot be solved, or null if it can.</summary>
    internal string? Fault => DriftFault() ?? PairFault() ?? BoundaryFault() ?? TimeFault();

    internal override GridProblem With(TimeHorizon horizon) => this with { Horizon = horizon };

    /// <summary>The same problem with the functions of one time.</summary>
    internal IsaacsProblem At(double time)
    {
        if (AtTime is null)
        {
            return this;
        }

        IsaacsProblem then = AtTime(time);
        return this with
        {
            Dynamics = then.Dynamics,
            Boundary = then.Boundary,
            MaxStop = then.MaxStop,
            MinStop = then.MinStop,
            JumpRates = then.JumpRates,
            MaxResponse = then.MaxResponse,
            MinResponse = then.MinResponse,
        };
    }

    /// <summary>
    /// The problem on a grid that only gives a finer one its start. Central differences need a small step, so it is
    /// upwind.
    /// </summary>
    internal IsaacsProblem AsStartOn(Grid coarse) =>
        this with
        {
            Grid = coarse,
            Scheme = Scheme.Upwind,
            AddsDiffusionForCross = true,
        };

    private string? DriftFault()
    {
        if (MaxDriftRadius is not (>= 0 and < LargestDatum))
        {
            return "'max_drift_radius' must not be negative";
        }

        if (MinDriftCost is not > LeastDriftCost)
        {
            return "'min_drift_cost' must be positive";
        }

        bool minHasControls = MinControls.Count > 1 || MinResponse is not null;
        if (MaxDriftRadius > 0 && minHasControls)
        {
            return "'max_drift_radius' has no closed form against MIN's own controls; "
                + "list MAX's drifts as controls too";
        }

        return null;
    }

    private string? PairFault()
    {
        HashSet<AxisPair> seen = [];
        foreach ((int first, int second) in Pairs)
        {
            if (first == second || !Grid.ContinuousAxes.Contains(first) || !Grid.ContinuousAxes.Contains(second))
            {
                return "'cross' needs two different continuous axes";
            }

            if (!seen.Add(new AxisPair(Math.Min(first, second), Math.Max(first, second))))
            {
                return $"'cross' of {NameOf(first)} and {NameOf(second)} is given twice; give the whole term once";
            }
        }

        return null;
    }

    private string? BoundaryFault()
    {
        bool isMissing = Boundary == NoBoundary && AtTime is null && Grid.HasBoundary;
        return isMissing ? "'boundary' is needed, since an axis has an end with a value" : null;
    }

    private string? TimeFault()
    {
        if (Horizon is null)
        {
            return AtTime is null ? null : "'horizon' is needed, since the problem depends on the time";
        }

        return Horizon.Fault;
    }
}
