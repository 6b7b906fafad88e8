using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Games in their plainest form, for solvers that only give answers: every state has an action, every row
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
    /// Value iteration must shrink its error by this factor to meet the default tolerance with room to spare.
    /// </summary>
    private const double Reduction = 1e-8;

    /// <summary>Values below this share of the rewards have all but cancelled.</summary>
    private const double Cancelled = 0.05;

    /// <summary>Shares of the discount. They differ among outcomes, so that no one discount stands for them.</summary>
    private static readonly double[] Continuations = [1, 1, 1, 0.5, 0];

    private static readonly Gen<double> Discounts = Turns.Among("discounts", 0, 0.3, 0.5, 0.75, 0.9, 0.9, 0.95, 0.99);

    public static Arbitrary<GameSample> Samples(GameFamily family) =>
        GameGenerator.Shrinking(
            GameGenerator.Games(Payoffs.Ordinary, Discounts).Select(sample => WithinBudget(sample, family))
        );

    public static MarkovGame Build(GameSample given, GameFamily family, Criterion criterion)
    {
        Moves moves = family == GameFamily.TurnBased ? given.InTurns().Rules.Moves : Moves.Simultaneous;
        GameSample sample = given
            .WithRules(new GameRules { Discount = given.Discount, Moves = moves })
            .MapStates(
                (rows, state) => rows.Length == 0 ? Staying(0, state).AsOnlyOutcome() : Table(rows, family, moves)
            )
            .Map(Stochastic);

        // Near 0 a relative tolerance would ask too much, so such values are shifted away.
        GameSolution solution = ReferenceEngine.Instance.Games.Solve(Under(criterion, sample).Build());
        Exhibits.Forget();
        double largestValue = solution.Gain is { } gain ? Math.Abs(gain.Value) : solution.Values.Norm();
        double shift = largestValue < Cancelled * sample.LargestReward ? sample.LargestReward : 0;
        return Under(criterion, sample.MapRewards(reward => reward + shift)).Build();
    }

    /// <summary>
    /// Without a discount, a step goes on as it was with at most that probability. Otherwise it leads to a last state
    /// that pays nothing for ever; or, under the average criterion, back to the first.
    /// </summary>
    private static GameSample Under(Criterion criterion, GameSample discounted)
    {
        if (criterion == Criterion.Discounted)
        {
            return discounted;
        }

        int end = discounted.States.Length;
        int exit = criterion == Criterion.Total ? end : 0;
        var random = new Random(discounted.Salt);
        GameSample sample = discounted.Map(outcome =>
        {
            double goesOn = discounted.Discount * Continuations[random.Next(Continuations.Length)];
            return goesOn == 0
                ? OutcomeSample.Certain(outcome.Reward, exit)
                : outcome.Scaled(goesOn).AlsoTo(exit, 1 - goesOn);
        });
        if (criterion == Criterion.Total)
        {
            sample = sample.WithState(Staying(reward: 0, end));
        }

        return sample.Map(Stochastic).WithoutDiscount(criterion);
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
