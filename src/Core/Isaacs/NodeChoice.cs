namespace StochasticGames.Isaacs;

/// <summary>What the players do at one inner node.</summary>
/// <param name="Controls">In the order of <see cref="ControlLayout"/>.</param>
/// <param name="Stop">One of the three constants below, as in <see cref="IsaacsSolution.Stops"/>.</param>
internal sealed record NodeChoice(double[] Controls, sbyte Stop)
{
    public const sbyte PlayGoesOn = 0;
    public const sbyte MaxStops = 1;
    public const sbyte MinStops = -1;
}
