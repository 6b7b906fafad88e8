using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Policy iteration for the average reward, by way of discounted games. It is in neither paper.
/// <para>
/// Notation: as in <see cref="RelativeValueIteration"/>, with γ the middle of the bounds on the gain. A step solves the
/// game with the rewards r + Pw − w − γ and a discount β near 1. If its value is d, then w + βd has the residual
/// (1 − β)d, which is nearly constant once 1/(1 − β) is far longer than the chain takes to mix. The leak is 1 − β.
/// </para>
/// <para>Stops when the <see cref="GainBounds"/> that w and Uw prove meet the tolerance.</para>
/// <para>Those bounds hold however well the discounted games were solved.</para>
/// </summary>
internal static class AveragePolicyIteration
{
    private const double FirstLeak = 1e-3;

    /// <summary>A step that narrows the bounds by less than this factor calls for a lower leak.</summary>
    private const double QuickNarrowing = 30;

    /// <summary>Each lower leak is this share of the last.</summary>
    private const double LeakReduction = 1e-3;

    /// <summary>Below this leak, a discounted solve is mostly rounding.</summary>
    private const double LeastLeak = 1e-12;

    /// <summary>Each discounted game only gives a correction, so five digits are plenty.</summary>
    private const double ToleranceOfCorrection = 1e-5;

    /// <summary>
    /// For the same reason, a solve that has not converged after this many iterations is used as it is.
    /// </summary>
    private const int IterationsOfCorrection = 100;

    public static void Run(
        MarkovGame game,
        GameMethod method,
        double[] start,
        AverageProgress progress,
        CancellationToken cancellation
    )
    {
        var operators = new GameOperators(game, cancellation);
        var correction = new GameOptions
        {
            Method = method,
            Tolerance = ToleranceOfCorrection,
            MaxIterations = IterationsOfCorrection,
        };
        double leak = FirstLeak;
        double earlierWidth = double.PositiveInfinity;
        double[] w = RelativeValueIteration.Relative(start);
        while (!progress.ShouldStopOrHandOver(operators.Improve(w)))
        {
            if (progress.Last.Width > earlierWidth / QuickNarrowing)
            {
                leak = Math.Max(LeastLeak, LeakReduction * leak);
            }

            earlierWidth = progress.Last.Width;

            double beta = game.DiscountWithLeak(leak);
            double[] rewards = ShapedRewards(operators, w, gamma: progress.Last.Gain.Value);
            double[] d = [.. DiscountedSolver.Solve(game.WithRewards(rewards, beta), correction, cancellation).Values];

            // w + βd, which stays 0 at j₀.
            w = Vectors.Plus(w, RelativeValueIteration.Relative(d), beta);
        }
    }

    /// <summary>r + Pw − w − γ for each pair of actions, in the order in which the game stores its rewards.</summary>
    private static double[] ShapedRewards(GameOperators operators, double[] w, double gamma)
    {
        List<double> rewards = [];
        foreach (StageGame stage in operators.Stages(w))
        {
            foreach (double[] row in stage.Payoff)
            {
                foreach (double payoff in row)
                {
                    rewards.Add(payoff - w[stage.State] - gamma);
                }
            }
        }

        return [.. rewards];
    }
}
