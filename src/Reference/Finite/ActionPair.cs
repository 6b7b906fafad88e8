using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>An action of the first player and one of the second, in one state.</summary>
internal readonly record struct ActionPair(int First, int Second)
{
    /// <summary>A state's pairs, row by row. The game stores its rewards in this order.</summary>
    public static List<ActionPair> All(MarkovGame game, int state)
    {
        List<ActionPair> pairs = [];
        for (int a = 0; a < game.FirstActionCount(state); a++)
        {
            for (int b = 0; b < game.SecondActionCount(state, a); b++)
            {
                pairs.Add(new ActionPair(a, b));
            }
        }

        return pairs;
    }
}
