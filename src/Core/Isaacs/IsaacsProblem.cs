using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// Equation (10) of Akian and Detournay on a box, where MIN sees MAX's control:
/// max over a, min over b of Σ (diffusionᵢ vᵢᵢ + driftᵢ vᵢ) − discountRate·v + reward = 0.
/// With one player it is a Hamilton–Jacobi–Bellman equation, and with stopping the variational inequality (11).
/// </summary>
public sealed record IsaacsProblem : GridProblem
{
    /// <summary>The largest size of a coefficient, so that a product of three such numbers is still finite.</summary>
    private const double LargestDatum = 1e100;

    /// <summary>The best drift is a slope divided by its cost, so the cost's inverse has the same limit.</summary>
    private const double LeastDriftCost = 1e-100;

    /// <summary>The significant digits of a number in a refusal.</summary>
    private const int ShownDigits = 6;

    /// <summary>The coefficients.</summary>
    public required IsaacsDynamics Dynamics { get; init; }

    /// <summary>The value on the box's surface.</summary>
    public required Field Boundary { get; init; }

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

    /// <summary>Whether the coefficients depend on the state alone.</summary>
    internal bool HasFixedCoefficients =>
        MaxControls.Count == 1 && MinControls.Count == 1 && MaxResponse is null && MinResponse is null;

    /// <summary>Why the problem cannot be solved, or null if it can.</summary>
    internal string? Fault
    {
        get
        {
            if (Grid.Axes.FirstOrDefault(axis => axis.Periodic) is { } periodic)
            {
                return $"axis {Wording.Quote(periodic.Name)}: an Isaacs equation has no periodic axes";
            }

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
    }

    /// <summary>Calls the dynamics, and refuses coefficients that make no diffusion process.</summary>
    /// <param name="x">The state.</param>
    /// <param name="a">MAX's control.</param>
    /// <param name="b">MIN's control.</param>
    /// <param name="all">Receives the coefficients, in the order of <see cref="Coefficients.All"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> all)
    {
        all.Clear();
        Dynamics(x, a, b, new Coefficients(all));
        for (int k = 0; k < all.Length; k++)
        {
            bool isInRange = Math.Abs(all[k]) <= LargestDatum;
            if (!isInRange || (all[k] < 0 && IsDiffusionOrDiscountRate(k, x.Length)))
            {
                throw Refusal(x, a, b, KeyOf(k), all[k]);
            }
        }
    }

    /// <summary>Both stopping payments, infinite for a player who cannot stop.</summary>
    internal (double Max, double Min) Obstacles(ReadOnlySpan<double> x)
    {
        double max = MaxStop is null ? double.NegativeInfinity : Grid.Finite(MaxStop(x), "max_stop", x);
        double min = MinStop is null ? double.PositiveInfinity : Grid.Finite(MinStop(x), "min_stop", x);
        if (max > min)
        {
            throw new InvalidInputException($"'max_stop' is above 'min_stop' at {Grid.Describe(x)}");
        }

        return (max, min);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDiffusionOrDiscountRate(int index, int dimension) =>
        index < dimension || index == 2 * dimension;

    /// <summary>What a problem file calls an entry of <see cref="Coefficients.All"/>.</summary>
    private string KeyOf(int index)
    {
        int dimension = Grid.Dimension;
        if (index < dimension)
        {
            return $"'diffusion' of axis {Wording.Quote(Grid.Axes[index].Name)}";
        }

        if (index < 2 * dimension)
        {
            return $"'drift' of axis {Wording.Quote(Grid.Axes[index - dimension].Name)}";
        }

        return index == 2 * dimension ? "'discount_rate'" : "'reward'";
    }

    private InvalidInputException Refusal(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        string key,
        double value
    )
    {
        string sign = value is < 0 and >= -LargestDatum ? "negative, " : "";
        string controls = ControlSet.Describe(MaxControls.Names, a) + ControlSet.Describe(MinControls.Names, b);
        return new InvalidInputException(
            $"{key} is {sign}{Wording.Nearest(value, ShownDigits)} at {Grid.Describe(x)}{controls}"
        );
    }
}
