namespace StochasticGames.Verification.Oracles;

/// <summary>
/// An action of a <see cref="ControlMdp"/>. Its value is Cost + Σ Weight · V(Node), in the paper's variable.
/// </summary>
/// <param name="Cost">What it pays.</param>
/// <param name="Next">The weights, discounted.</param>
internal sealed record ControlStep(double Cost, List<Weighted> Next)
{
    /// <summary>Whether it leaves a box that has no boundary value.</summary>
    public bool Escapes { get; init; }

    /// <summary>Whether the obstacle stops it, or hides a corner of its foot.</summary>
    public bool IsObstructed { get; init; }

    /// <summary>An action after which nothing is paid.</summary>
    public static ControlStep Ending(double cost) => new(cost, []);

    /// <summary>
    /// A move of a minimum-time problem, in the Kruzhkov variable 1 − exp(−μT). What does not go on to a node is worth
    /// 1: the time that has passed, and the weight that is lost and never arrives.
    /// </summary>
    public static ControlStep Timed(List<Weighted> next) => new(1 - next.Sum(corner => corner.Weight), next);
}
