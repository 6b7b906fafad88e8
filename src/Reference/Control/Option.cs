namespace StochasticGames.Reference.Control;

/// <summary>
/// One control a at one node i: the term Δt·g(xᵢ, a) + β·I[V](xᵢ + Δt·f(xᵢ, a)) of (2.6), as a function of V.
/// A policy is an option for each node.
/// </summary>
/// <param name="Control">The control a; null at a node whose value is given.</param>
/// <param name="Cost">What does not depend on V: Δt·g, plus any value that is given where the option ends.</param>
/// <param name="Next">The corners around the foot, each with β times its weight in I.</param>
internal sealed record Option(int? Control, double Cost, List<Corner> Next)
{
    /// <summary>Whether it ends in the target.</summary>
    public bool Arrives { get; init; }

    /// <summary>Whether it leaves the box where that is not allowed.</summary>
    public bool Escapes { get; init; }

    /// <summary>Whether the obstacle blocks it, or hides a corner of its foot. That weight is lost.</summary>
    public bool IsObstructed { get; init; }

    /// <summary>The only option of a node whose value is given.</summary>
    public static Option Given(double value) => new(Control: null, value, Next: []);

    /// <summary>Δt·g + β·I[V](foot).</summary>
    public double Value(double[] v) => Cost + Future(v);

    /// <summary>β·I[V](foot).</summary>
    public double Future(double[] v) => Interpolation.WeightedSum(Next, v);

    /// <summary>The part of <see cref="Future"/> that comes from nodes other than i.</summary>
    public double FutureWithout(int i, double[] v)
    {
        double sum = 0;
        foreach (Corner corner in Next)
        {
            if (corner.Node != i)
            {
                sum += corner.Weight * v[corner.Node];
            }
        }

        return sum;
    }

    /// <summary>The coefficient of Vᵢ in <see cref="Future"/>.</summary>
    public double WeightOf(int i)
    {
        foreach (Corner corner in Next)
        {
            if (corner.Node == i)
            {
                return corner.Weight;
            }
        }

        return 0;
    }
}
