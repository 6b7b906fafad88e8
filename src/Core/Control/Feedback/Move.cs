namespace StochasticGames.Control;

/// <summary>A control of the feedback, and where it leads.</summary>
/// <param name="Control">The control, paired with the opponent's reply.</param>
/// <param name="Value">The V that it promises.</param>
/// <param name="Path">The end of each step: one, unless the control is held.</param>
/// <param name="Share">The share of Δt that a step takes; less than 1 if it meets the target on its way.</param>
/// <param name="Arrives">Whether it ends at the target.</param>
/// <param name="IsHeld">Whether the control is held.</param>
internal sealed record Move(int Control, double Value, List<double[]> Path, double Share, bool Arrives, bool IsHeld)
{
    public double[] End => Path[^1];
}
