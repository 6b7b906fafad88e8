using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Discounted games in their plainest form, for solvers that only give answers: every state has an action, every row
/// sums to 1, and no successor is listed twice.
/// </summary>
internal static class PlainGames
{
    /// <summary>
    /// About the most that value iteration may have to add up for one case, so that an interpreter keeps pace.
    /// </summary>
    private const double Budget = 60_000;

    /// <summary>In additions: calling a solver of matrix games, and a pivot's share of each entry.</summary>
    private const int CostOfAMatrixGame = 300;

    private const int CostOfAPivot = 10;

    /// <summary>
    /// Value iteration must shrink its error by this factor to meet the tolerance with room to spare.
    /// </summary>
    private const double Reduction = AnswerLaws.Tolerance / 100;

    /// <summary>Values below this share of the rewards have all but cancelled.</summary>
    private const double Cancelled = 0.05;

    private static readonly Gen<double> Discounts = Turns.Among("discounts", 0, 0.3, 0.5, 0.75, 0.9, 0.9, 0.95, 0.99);

    public static Arbitrary<GameSample> Samples(GameFamily family) =>
        GameGenerator.Shrinking(
            GameGenerator.Games(Payoffs.Ordinary, Discounts).Select(sample => WithinBudget(sample, family))
        );

    public static MarkovGame Build(GameSample given, GameFamily family)
    {
        Moves moves = family == GameFamily.TurnBased ? given.InTurns().Rules.Moves : Moves.Simultaneous;
        GameSample sample = given
            .WithRules(new GameRules { Discount = given.Discount, Moves = moves })
            .MapStates(
                (rows, state) => rows.Length == 0 ? Staying(0, state).AsOnlyOutcome() : Table(rows, family, moves)
            )
            .Map(Stochastic);

        // Near 0 a relative tolerance would ask too much, so such values are shifted away.
        double largestValue = ReferenceEngine.Instance.Games.Solve(sample.Build()).Values.Norm();
        Exhibits.Forget();
        double shift = largestValue < Cancelled * sample.LargestReward ? sample.LargestReward : 0;
        return sample.MapRewards(reward => reward + shift).Build();
    }

    /// <summary>Lowers the discount until the sweeps that it needs fit into the budget.</summary>
    private static GameSample WithinBudget(GameSample sample, GameFamily family)
    {
        double sweep = sample.Outcomes().Sum(outcome => 1 + outcome.Next.Length);
        if (family == GameFamily.Simultaneous)
        {
            sweep += sample.States.Sum(rows =>
                CostOfAMatrixGame + (CostOfAPivot * rows.Length * rows.Sum(row => row.Length))
            );
        }

        double affordable = Math.Round(Math.Pow(Reduction, sweep / Budget), 2);
        return sample.WithDiscount(Math.Min(sample.Discount, affordable));
    }

    private static OutcomeSample[][] Table(OutcomeSample[][] rows, GameFamily family, Moves moves)
    {
        if (family == GameFamily.Mdp)
        {
            return Array.ConvertAll(rows, row => row[..1]);
        }

        return moves == Moves.MaxFirst ? rows : rows.Rectangular();
    }

    private static OutcomeSample Staying(double reward, int state) => OutcomeSample.Certain(reward, state);

    private static OutcomeSample Stochastic(OutcomeSample outcome, int state)
    {
        if (outcome.Next.Length == 0)
        {
            return Staying(outcome.Reward, state);
        }

        IEnumerable<(int, double)> merged =
            from step in outcome.Next
            group step.Probability by step.State into probabilities
            select (probabilities.Key, probabilities.Sum() / outcome.Mass);
        return outcome with { Next = [.. merged] };
    }
}
