using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// What the strategies of a policy improvement guarantee in one step. Each number is moved outward by all that rounding
/// can have done to it, or can do to its difference from v. docs/bounds.md derives the margins.
/// </summary>
/// <param name="Earned">A lower bound on U_f v.</param>
/// <param name="Paid">An upper bound on U_g v.</param>
internal sealed record StepGuarantees(double[] Earned, double[] Paid)
{
    /// <summary>The roundings of ‖v‖ in the compensated sum β Σ p v, and in the subtraction of v.</summary>
    private const int RoundingsOfValues = 5;

    /// <summary>A payoff is rounded once for each action in its average, and once in the sum of the strategy.</summary>
    private const int RoundingsPerAction = 2;

    /// <summary>The roundings of a payoff that do not depend on the number of actions.</summary>
    private const int RoundingsOfPayoff = 5;

    public static StepGuarantees Of(MarkovGame game, Improvement step, CancellationToken cancellation)
    {
        double ofValues = MarginOfValues(game, step.V);
        double[] earned = new double[game.StateCount];
        double[] paid = new double[game.StateCount];
        foreach (StageGame stage in new GameOperators(game, cancellation).Stages(step.V))
        {
            double shareOfMax = ShareOfPayoff(game, stage, Player.Max);
            StageGame lowered = stage.Map(payoff => payoff - (shareOfMax * Math.Abs(payoff)) - ofValues);
            earned[stage.State] = lowered.ValueAgainst(step.F);

            double shareOfMin = ShareOfPayoff(game, stage, Player.Min);
            StageGame raised = stage.Map(payoff => payoff + (shareOfMin * Math.Abs(payoff)) + ofValues);
            paid[stage.State] = raised.ValueAgainst(step.G);
        }

        return new StepGuarantees(earned, paid);
    }

    /// <summary>The margin that is proportional to ‖v‖, and is the same for every payoff.</summary>
    private static double MarginOfValues(MarkovGame game, double[] v)
    {
        GameExtremes extremes = game.Layout.Extremes;
        double norm = Norm(v);
        if (norm == 0 && extremes.LargestReward == 0)
        {
            return 0;
        }

        double share = RoundingsOfValues * Roundoff;
        if (game.Discount == 1)
        {
            // Without a discount, a row that sums to 1 within rounding stands for one that does so exactly.
            share += 2 * extremes.MassError;
        }

        return (norm + Tiny) * share;
    }

    /// <summary>The margin of each payoff as a share of its own size, if the player's strategy averages them.</summary>
    private static double ShareOfPayoff(MarkovGame game, StageGame stage, Player player)
    {
        int actions = player == game.FirstPlayer ? stage.RowCount : stage.ColumnCount;
        return Roundoff * ((RoundingsPerAction * actions) + RoundingsOfPayoff);
    }
}
