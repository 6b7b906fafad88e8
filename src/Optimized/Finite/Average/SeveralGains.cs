using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The bounds on the gain also hold within any set of states that a player can keep play in. If MAX earns more in one
/// such set than MIN pays in another, the gain depends on the start.
/// </summary>
internal static class SeveralGains
{
    /// <summary>
    /// Seeks MAX's set in the top third of the bounds, and MIN's in the bottom third. Null if they prove nothing.
    /// </summary>
    /// <param name="sweeps">Holds the sweep at <paramref name="w"/>.</param>
    /// <param name="w">The relative values.</param>
    /// <param name="bounds">The bounds from that sweep.</param>
    public static Stop? Prove(Sweeps sweeps, double[] w, GainBounds bounds)
    {
        double top = bounds.Gain.Upper - (bounds.Width / 3);
        int[] rich = StatesThatAvoid(sweeps, Player.Max, state => Earned(state) <= top);
        if (rich.Length == 0)
        {
            return null;
        }

        double bottom = bounds.Gain.Lower + (bounds.Width / 3);
        int[] poor = StatesThatAvoid(sweeps, Player.Min, state => Paid(state) >= bottom);
        if (poor.Length == 0)
        {
            return null;
        }

        double atLeast = rich.Min(Earned);
        double atMost = poor.Max(Paid);
        return atLeast > atMost ? Stop.SeveralGains(sweeps.Game, rich, atLeast, poor, atMost) : null;

        double Earned(int state) => sweeps.Low[state] - w[state] - bounds.Margin;

        double Paid(int state) => sweeps.High[state] - w[state] + bounds.Margin;
    }

    /// <summary>The states from which the held player's strategy never lets play reach an unwanted one.</summary>
    private static int[] StatesThatAvoid(Sweeps sweeps, Player held, Func<int, bool> isUnwanted)
    {
        MarkovGame game = sweeps.Game;
        bool[] mayReachUnwanted = new bool[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            mayReachUnwanted[state] = isUnwanted(state);
        }

        new MoveGraph(game, held, sweeps.Profile.Weights(game, held)).MarkReaching(mayReachUnwanted);
        return [.. Enumerable.Range(0, game.StateCount).Where(state => !mayReachUnwanted[state])];
    }
}
