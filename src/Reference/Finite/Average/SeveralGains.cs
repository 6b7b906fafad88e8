using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Looks for a proof that the gain depends on the starting state. The <see cref="GainBounds"/> also hold within any set
/// of states that a player can keep play in. So it is enough that MAX keeps a set where U_f w − w is high, and MIN one
/// where U_g w − w is lower.
/// </summary>
internal sealed class SeveralGains(MarkovGame game, CancellationToken cancellation)
{
    /// <summary>The reason to stop, which names both sets; null if no proof was found.</summary>
    public Stop? Find(GainBounds bounds)
    {
        // The two sets are sought in the top and the bottom third of the bounds.
        double third = bounds.Width / 3;
        List<int> rich = KeptBy(bounds.Step.F, state => bounds.Low[state] > bounds.Gain.Upper - third);
        List<int> poor = KeptBy(bounds.Step.G, state => bounds.High[state] < bounds.Gain.Lower + third);
        if (rich.Count == 0 || poor.Count == 0)
        {
            return null;
        }

        double earnedWhereRich = rich.ConvertAll(state => bounds.Low[state]).Min();
        double paidWherePoor = poor.ConvertAll(state => bounds.High[state]).Max();
        if (earnedWhereRich > paidWherePoor)
        {
            return Stop.SeveralGains(game, rich, earnedWhereRich, poor, paidWherePoor);
        }

        return null;
    }

    /// <summary>
    /// The states from which the opponent of this strategy can never reach a state that is not wanted.
    /// </summary>
    private List<int> KeptBy(Strategy held, Func<int, bool> isWanted)
    {
        List<int> unwanted = [];
        List<(int From, int To)> edges = [];
        for (int state = 0; state < game.StateCount; state++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!isWanted(state))
            {
                unwanted.Add(state);
            }

            foreach (Reply reply in Reply.To(game, held, state))
            {
                foreach (Transition transition in reply.Next)
                {
                    edges.Add((state, transition.State));
                }
            }
        }

        return Graphs.NotReaching(game.StateCount, unwanted, edges);
    }
}
