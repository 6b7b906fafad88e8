namespace StochasticGames.Finite;

/// <summary>What a sweep of a shaped game shows.</summary>
/// <param name="Strategy">The saddle strategy of the player against whom the rewards were rounded.</param>
/// <param name="Least">
/// The least that MAX gets in any state's one-step game. If that player is MAX, it bounds the gain.
/// </param>
/// <param name="Greatest">The most that MIN pays in any. If that player is MIN, it bounds the gain.</param>
/// <param name="Relative">The relative values that the game has been shaped by, up to a constant.</param>
internal sealed record ProvenGain(Strategy Strategy, double Least, double Greatest, double[] Relative);
