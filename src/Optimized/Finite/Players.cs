using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>What differs between MAX and MIN, so that code for one serves both.</summary>
internal static class Players
{
    public static Player Opponent(this Player player) => player == Player.Max ? Player.Min : Player.Max;

    /// <summary>1 for MAX and −1 for MIN: each player maximizes the reward times its sign.</summary>
    public static double Sign(this Player player) => player == Player.Max ? 1 : -1;

    /// <summary>Does the same work for each player, on two threads if there are two.</summary>
    public static ByPlayer<T> SideBySide<T>(Workers workers, Func<Player, T> work)
    {
        Player[] players = [Player.Max, Player.Min];
        var results = new ByPlayer<T>(default!, default!);
        workers.Each(players.Length, (_, index) =>
        {
            results[players[index]] = work(players[index]);
        });
        return results;
    }
}
