using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>Lets one piece of code serve MAX and MIN.</summary>
internal static class Players
{
    public static Player Opponent(Player player) => player == Player.Max ? Player.Min : Player.Max;

    /// <summary>A payoff times this sign is what the player gets.</summary>
    public static int Sign(Player player) => player == Player.Max ? 1 : -1;

    /// <summary>The payoff that the player likes best.</summary>
    public static double Best(Player player, double[] payoffs) => player == Player.Max ? payoffs.Max() : payoffs.Min();

    /// <summary>The first action with the payoff that the player likes best.</summary>
    public static int BestAction(Player player, double[] payoffs) => Array.IndexOf(payoffs, Best(player, payoffs));
}
