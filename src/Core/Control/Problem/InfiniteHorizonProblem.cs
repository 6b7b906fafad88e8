using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>The cost per unit of time at x under the control a.</summary>
/// <param name="x">The state, with a coordinate for each axis of the grid.</param>
/// <param name="a">The control's components, in the order of their names, and then the opponent's.</param>
/// <returns>A finite number of either sign, before any discount.</returns>
public delegate double RunningCost(ReadOnlySpan<double> x, ReadOnlySpan<double> a);

/// <summary>Minimize the integral of cost × exp(−λt): (2.2) of Alla, Falcone and Kalise.</summary>
public sealed record InfiniteHorizonProblem : ControlProblem
{
    /// <summary>g(x, a).</summary>
    public required RunningCost Cost { get; init; }

    /// <summary>λ &gt; 0.</summary>
    public required double DiscountRate { get; init; }

    /// <summary>
    /// The value on and beyond the box's surface. Without it the state must stay inside, and the value is infinite
    /// where it cannot.
    /// </summary>
    public Field? Boundary { get; init; }

    internal override double CostAt(ReadOnlySpan<double> x, int control)
    {
        double cost = Cost(x, Pairs[control]);
        if (!(Math.Abs(cost) <= LargestNumber))
        {
            throw Refusal("'cost'", cost, x, control);
        }

        return cost;
    }

    /// <summary>The boundary value at x. One that is not finite is refused.</summary>
    internal double BoundaryAt(ReadOnlySpan<double> x) => Grid.Finite(Boundary!(x), "boundary", x);
}
