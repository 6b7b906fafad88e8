using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>That a player can make sure of a payoff.</summary>
/// <param name="Player">The player.</param>
/// <param name="Payoff">0, or for MAX a probability of 1.</param>
/// <param name="MustArrive">Whether endless play would fall short of it.</param>
internal sealed record Claim(Player Player, double Payoff, bool MustArrive)
{
    /// <summary>Whether a payment from MIN to MAX is at least as good for the player.</summary>
    public bool IsMetBy(double payment) => Players.Sign(Player) * payment >= Payoff;
}
