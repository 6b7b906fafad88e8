using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// The bounds that need no arithmetic: 0 where a player can avoid every loss, and a probability of 1 where MAX reaches
/// the goal for sure.
/// </summary>
internal static class GraphBounds
{
    /// <summary>After a cancellation, this many more states are looked at.</summary>
    private const int GraceStates = 20_000;

    public static void Apply(MarkovGame game, TotalBounds bounds, CancellationToken cancellation)
    {
        // A player whom endless play hurts must also make sure that play ends.
        List<Claim> claims =
        [
            new Claim(Player.Max, Payoff: 0, MustArrive: game.EndlessPayoff < 0),
            new Claim(Player.Min, Payoff: 0, MustArrive: game.EndlessPayoff > 0),
        ];
        if (game.IsProbability)
        {
            // Whatever is played, a probability lies in [0, 1].
            bounds.Adopt(bounds.F, Tabulate(game.StateCount, _ => 0));
            bounds.Adopt(bounds.G, Tabulate(game.StateCount, _ => 1));
            claims.Add(new Claim(Player.Max, Payoff: 1, MustArrive: true));
        }

        var grace = new Grace(GraceStates, cancellation);
        try
        {
            foreach (Claim claim in claims)
            {
                new SureRegion(game, claim, grace).Prove(bounds);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The bounds keep what has been proven so far.
        }
    }
}
