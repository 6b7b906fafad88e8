using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

// Calls the problem's functions, and refuses what makes no process.
public sealed partial record IsaacsProblem
{
    /// <summary>The significant digits of a number in a refusal.</summary>
    private const int ShownDigits = 6;

    /// <summary>A generator's diagonal may be written to six digits.</summary>
    private const double DiagonalMismatch = 1e-5;

    /// <summary>
    /// The length of what <see cref="Evaluate"/> fills: <see cref="Coefficients.All"/>, then the cross terms.
    /// </summary>
    internal int CoefficientCount => Coefficients.Count(Grid.Dimension) + Pairs.Length;

    /// <summary>
    /// For a grid that only gives a finer one its start: where the cross terms need more diffusion, it is added.
    /// </summary>
    internal bool AddsDiffusionForCross { get; init; }

    /// <summary>Names the entries of what <see cref="Evaluate"/> fills.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Coefficients View(Span<double> all) => new(all[..^Pairs.Length], all[^Pairs.Length..]);

    /// <summary>Calls the dynamics, and refuses coefficients that make no diffusion process.</summary>
    /// <param name="x">The state.</param>
    /// <param name="a">MAX's control.</param>
    /// <param name="b">MIN's control.</param>
    /// <param name="all">Receives the coefficients; see <see cref="CoefficientCount"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> all)
    {
        // A call of Clear would cost more than these few stores.
        for (int k = 0; k < all.Length; k++)
        {
            all[k] = 0;
        }

        Dynamics(x, a, b, View(all));
        for (int k = 0; k < all.Length; k++)
        {
            bool isInRange = Math.Abs(all[k]) <= LargestDatum;
            if (!isInRange || (IsDiffusionOrDiscountRate(k, x.Length) && all[k] < 0))
            {
                throw Refusal(k, all[k], x, a, b);
            }
        }

        foreach (int k in Grid.DiscreteAxes)
        {
            if (all[k] != 0 || all[x.Length + k] != 0)
            {
                throw MovingRegime(k, x);
            }
        }

        if (Pairs.Length > 0)
        {
            RequireMonotoneCross(x, a, b, View(all));
        }
    }

    /// <summary>Calls <see cref="JumpRates"/>, and refuses unusable rates. That of staying is left at 0.</summary>
    internal void EvaluateJumps(ReadOnlySpan<double> x, int axis, int from, Span<double> rates)
    {
        rates.Clear();
        JumpRates?.Invoke(x, axis, from, rates);
        double diagonal = rates[from];
        rates[from] = 0;
        double total = 0;
        for (int to = 0; to < rates.Length; to++)
        {
            if (rates[to] is not (>= 0 and <= LargestDatum))
            {
                throw Refusal(RateKey(axis, from, to), rates[to], Grid.Describe(x));
            }

            total += rates[to];
        }

        bool isOfGenerator = Math.Abs(diagonal + total) <= DiagonalMismatch * total;
        if (diagonal is not (>= 0 and <= LargestDatum) && !isOfGenerator)
        {
            throw Refusal(RateKey(axis, from, from), diagonal, Grid.Describe(x));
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

    private static InvalidInputException Refusal(string key, double value, string place)
    {
        string sign = value is < 0 and >= -LargestDatum ? "negative, " : "";
        return new InvalidInputException($"{key} is {sign}{Wording.Nearest(value, ShownDigits)} at {place}");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void RequireMonotoneCross(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Coefficients at
    )
    {
        for (int k = 0; k < x.Length; k++)
        {
            double taken = CrossLimit.Taken(Pairs, at.Cross, Grid.Steps, k);
            if (!CrossLimit.IsExceeded(taken, at.Diffusion[k]))
            {
                continue;
            }

            if (!AddsDiffusionForCross)
            {
                throw CrossLimit.Refusal(this, at, k, Place(x, a, b));
            }

            at.Diffusion[k] = taken;
        }
    }

    /// <summary>What a problem file calls an entry of the coefficients.</summary>
    private string KeyOf(int index)
    {
        int dimension = Grid.Dimension;
        if (index < dimension)
        {
            return $"'diffusion' of axis {NameOf(index)}";
        }

        if (index < 2 * dimension)
        {
            return $"'drift' of axis {NameOf(index - dimension)}";
        }

        int pair = index - Coefficients.Count(dimension);
        if (pair >= 0)
        {
            return $"'cross' of {NameOf(Pairs[pair].First)} and {NameOf(Pairs[pair].Second)}";
        }

        return index == 2 * dimension ? "'discount_rate'" : "'reward'";
    }

    private InvalidInputException Refusal(
        int index,
        double value,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b
    ) => Refusal(KeyOf(index), value, Place(x, a, b));

    private string RateKey(int axis, int from, int to) =>
        $"'rates' of axis {NameOf(axis)}, in row {from + 1} and column {to + 1},";

    private InvalidInputException MovingRegime(int axis, ReadOnlySpan<double> x) =>
        new(
            $"'values': axis {NameOf(axis)} is discrete and can only jump, "
                + $"but has a diffusion or a drift at {Grid.Describe(x)}"
        );

    private string NameOf(int axis) => Wording.Quote(Grid.Axes[axis].Name);

    private string Place(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Grid.Describe(x) + ControlSet.Describe(MaxControls.Names, a) + ControlSet.Describe(MinControls.Names, b);
}
