namespace StochasticGames.Control;

/// <summary>Whether x lies in a set.</summary>
/// <param name="x">A point of the box, which need not be a node.</param>
/// <returns>True if the point belongs to the set.</returns>
public delegate bool Region(ReadOnlySpan<double> x);

/// <summary>
/// Reach the target in the least time, without leaving the box or touching the obstacle: (2.9) of Alla, Falcone and
/// Kalise.
/// </summary>
public sealed record MinimumTimeProblem : ControlProblem
{
    /// <summary>
    /// The target. It must contain a node. Further pieces between the nodes are looked for at sample points.
    /// </summary>
    public required Region Target { get; init; }

    /// <summary>The obstacle, which is sampled between the nodes too; null if there is none.</summary>
    public Region? Obstacle { get; init; }

    /// <summary>
    /// μ in the Kruzhkov variable 1 − exp(−μT). The paper has 1, which distorts times when a cell takes long to cross.
    /// By default it is 2 over the time to cross the box, so that the answer does not depend on the unit of time. That
    /// time is taken at the speed of a slow region, if there is one.
    /// </summary>
    public double? KruzhkovRate { get; init; }

    internal override double CostAt(ReadOnlySpan<double> x, int control) => 1;
}
