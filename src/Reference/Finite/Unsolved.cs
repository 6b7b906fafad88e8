using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>The result of a solve that was cancelled before it had a whole iterate.</summary>
internal static class Unsolved
{
    /// <summary>Each player's first action, and no bounds but 0 where nothing more is paid.</summary>
    public static GameSolution Of(MarkovGame game)
    {
        bool isAverage = game.Criterion == Criterion.Average;
        double[] lower = new double[game.StateCount];
        double[] upper = new double[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            if (isAverage || !game.IsIdle(state))
            {
                lower[state] = double.NegativeInfinity;
                upper[state] = double.PositiveInfinity;
            }
        }

        return new GameSolution
        {
            Status = Stop.Cancelled.Status,
            Reason = Stop.Cancelled.Reason,
            Iterations = 0,
            Residual = double.PositiveInfinity,
            Values = [.. new double[game.StateCount]],
            Lower = [.. lower],
            Upper = [.. upper],
            Gain = isAverage ? new Gain(0, double.NegativeInfinity, double.PositiveInfinity) : null,
            Max = FirstActions(game, Player.Max),
            Min = FirstActions(game, Player.Min),
        };
    }

    private static Strategy FirstActions(MarkovGame game, Player player) =>
        Strategy.Create(game, player, (_, _, action) => action == 0 ? 1 : 0);
}
