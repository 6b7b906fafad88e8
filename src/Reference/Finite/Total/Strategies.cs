using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>Combines two strategies of one player.</summary>
internal static class Strategies
{
    /// <summary>
    /// Plays <paramref name="to"/> in the states that switch, and <paramref name="from"/> in the others. It copies the
    /// probabilities bit for bit, since scaling them again would make a strategy that has not been proven.
    /// </summary>
    public static Strategy Switch(MarkovGame game, Strategy from, Strategy to, bool[] switches)
    {
        List<double> weights = [];
        for (int state = 0; state < game.StateCount; state++)
        {
            Strategy source = switches[state] ? to : from;
            int situations = source.IsReply ? game.FirstActionCount(state) : 1;
            for (int seen = 0; seen < situations; seen++)
            {
                weights.AddRange(source.At(state, seen));
            }
        }

        return new Strategy(game, from.Player, [.. weights]);
    }
}
