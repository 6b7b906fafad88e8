using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// The game with rewards r + Pw − w, which has the same gain for any w. The rewards are shaped in this way again and
/// again, until each state's one-step game is worth the gain. The worst of those games then bounds the gain.
/// </summary>
/// <param name="game">An average-reward game.</param>
/// <param name="player">The player whose guarantee is sought. Every rounding goes against it.</param>
/// <param name="plan">Gives the discount and the options of each round.</param>
/// <param name="probabilityError">The relative error in the game's probabilities, if they were computed.</param>
/// <param name="cancellation">Makes a round throw <see cref="OperationCanceledException"/>.</param>
internal sealed class ShapedGame(
    MarkovGame game,
    Player player,
    GainPlan plan,
    double probabilityError,
    CancellationToken cancellation
)
{
    /// <summary>Covers the roundings of a shaped reward that do not grow with its number of successors.</summary>
    private const int FixedRoundings = 8;

    /// <summary>The rewards as shaped so far, in the order in which the game stores them.</summary>
    private readonly double[] rewards = [.. game.Layout.Rewards];

    /// <summary>The sum of every w that they have been shaped by.</summary>
    private double[] relative = new double[game.StateCount];

    private double gain = plan.Estimate;

    /// <summary>
    /// A state that no penalty weighs on. The relative values are 0 there, so that those near it keep their digits.
    /// </summary>
    private int? anchor;

    /// <summary>One round: shapes the rewards once more, and solves the one-step games.</summary>
    public ProvenGain Improve()
    {
        double[] w = Correction();
        anchor ??= IndexOfLeast(Array.ConvertAll(w, Math.Abs));
        double atAnchor = w[anchor.Value];
        relative = Tabulate(game.StateCount, state => relative[state] + (w[state] - atAnchor));
        Shape(w);

        MarkovGame oneStep = game.WithRewards(rewards, discount: 0);
        Improvement step = new GameOperators(oneStep, cancellation).Improve(new double[game.StateCount]);
        (double[] earned, double[] paid) = StepGuarantees.Of(oneStep, step, cancellation);
        gain = step.Uv[anchor.Value];
        var strategy = new Strategy(game, player, step.StrategyOf(player).Weights);
        return new ProvenGain(strategy, earned.Min(), paid.Max(), relative);
    }

    /// <summary>βd, where d is the value of the discounted game, as in <see cref="AveragePolicyIteration"/>.</summary>
    private double[] Correction()
    {
        double beta = plan.DiscountFor(game);
        MarkovGame discounted = game.WithRewards(Array.ConvertAll(rewards, reward => reward - gain), beta);
        GameSolution d = new GameSolver().Solve(discounted, plan.Correction, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return Tabulate(game.StateCount, state => beta * d.Values[state]);
    }

    private void Shape(double[] w)
    {
        int index = 0;
        for (int state = 0; state < game.StateCount; state++)
        {
            foreach (ActionPair pair in ActionPair.All(game, state))
            {
                rewards[index] = Shaped(rewards[index], state, game.Outcome(state, pair.First, pair.Second), w);
                index++;
            }
        }
    }

    /// <summary>
    /// r + Σ p (wⱼ − wᵢ), with the row scaled to sum to 1, and moved against the player by its rounding.
    /// </summary>
    private double Shaped(double reward, int state, Outcome outcome, double[] w)
    {
        double mass = RowSum.Of(outcome.Probabilities);
        double sum = reward;
        double size = Math.Abs(reward) + Tiny;
        for (int k = 0; k < outcome.Successors.Length; k++)
        {
            double term = outcome.Probabilities[k] / mass * (w[outcome.Successors[k]] - w[state]);
            sum += term;
            size += Math.Abs(term);
        }

        double share = ((outcome.Successors.Length + FixedRoundings) * Roundoff) + probabilityError;
        double margin = share * size;
        return player == Player.Max ? sum - margin : sum + margin;
    }
}
