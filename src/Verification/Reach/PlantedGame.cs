using StochasticGames.Finite;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>A game whose solution is known by construction, so that an answer is checked in one pass.</summary>
/// <param name="Game">The game. In each state, all of the first player's actions have equally many replies.</param>
/// <param name="Values">The values, or relative values.</param>
/// <param name="Gain">0 unless the criterion is the average.</param>
/// <param name="Duration">How many steps of play count, at most.</param>
internal sealed record PlantedGame(MarkovGame Game, double[] Values, double Gain, double Duration)
{
    /// <summary>
    /// A bad choice is sure to cost in the first so many states. It does not cost any gain in a state that play leaves
    /// for good, and little in one that it rarely visits.
    /// </summary>
    public int TellingStates { get; init; } = Game.StateCount;

    /// <summary>What a tolerance is relative to.</summary>
    public double Scale => Game.Criterion == Criterion.Average ? Gain : Values.Norm();

    /// <summary>
    /// How far the true values may be from the planted ones: the rounding of the rewards, which are below 8, summed
    /// over the play. A long sum over successors adds that of a random walk.
    /// </summary>
    public double Rounding => Duration * Expect.Rounding(8 + Math.Sqrt(Game.StateCount));

    /// <summary>
    /// A strategy that loses so much in one step, against the true values, loses at least that in all.
    /// </summary>
    /// <exception cref="InvalidInputException">Some list is not a distribution over its state's actions.</exception>
    public void ExpectGoodStrategies(GameAnswer answer, double allowedLoss)
    {
        Player firstPlayer = Game.FirstPlayer;
        Player secondPlayer = firstPlayer == Player.Max ? Player.Min : Player.Max;
        for (int state = 0; state < TellingStates; state++)
        {
            double[][] advantages = AdvantagesOfFirst(state);
            double[]? x = AnswerStrategies.At(Game, answer, firstPlayer, state, advantages.Length);
            double[]? y = AnswerStrategies.At(Game, answer, secondPlayer, state, advantages[0].Length);
            if (x is not null)
            {
                ExpectSmall(LossOfFirst(advantages, x), firstPlayer, state);
            }

            if (y is not null)
            {
                ExpectSmall(LossOfSecond(advantages, x, y), secondPlayer, state);
            }
        }

        void ExpectSmall(double loss, Player player, int state)
        {
            string who = player == Player.Max ? "MAX" : "MIN";
            Expect.That(
                loss <= allowedLoss,
                $"Expected {who}'s choice in state '{state}' to be good, but it loses {loss} (allowed: {allowedLoss})."
            );
        }
    }

    private double LossOfFirst(double[][] advantages, double[] x)
    {
        if (Game.Moves != Moves.Simultaneous)
        {
            return -x.Dot(advantages.Select(row => row.Min()));
        }

        return -Enumerable.Range(0, advantages[0].Length).Min(b => x.Dot(advantages.Select(row => row[b])));
    }

    /// <summary>In turns, y is the reply to the likeliest action of x, and says nothing without x.</summary>
    private double LossOfSecond(double[][] advantages, double[]? x, double[] y)
    {
        if (Game.Moves == Moves.Simultaneous || advantages.Length == 1)
        {
            return advantages.Max(row => y.Dot(row));
        }

        if (x is null)
        {
            return 0;
        }

        double[] seen = advantages[Array.IndexOf(x, x.Max())];
        return y.Dot(seen) - seen.Min();
    }

    /// <summary>r + βΣPv − v(s) − g for each pair of actions, with the sign that the first player likes.</summary>
    private double[][] AdvantagesOfFirst(int state)
    {
        double sign = Game.FirstPlayer == Player.Max ? 1 : -1;
        double[][] advantages = new double[Game.FirstActionCount(state)][];
        for (int a = 0; a < advantages.Length; a++)
        {
            advantages[a] = new double[Game.SecondActionCount(state, a)];
            for (int b = 0; b < advantages[a].Length; b++)
            {
                Outcome outcome = Game.Outcome(state, a, b);
                double expected = 0;
                for (int k = 0; k < outcome.Successors.Length; k++)
                {
                    expected += outcome.Probabilities[k] * Values[outcome.Successors[k]];
                }

                advantages[a][b] = sign * (outcome.Reward + (Game.Discount * expected) - Values[state] - Gain);
            }
        }

        return advantages;
    }
}
