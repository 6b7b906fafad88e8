using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.PaperTables;
using StochasticGames.Verification;

namespace StochasticGames.Properties.Gates;

/// <summary>The gate for solvers that only give answers, which is also the one behind the pipe.</summary>
public sealed class AnswerGateTests
{
    private static readonly GateOptions Quiet = new() { SaveDirectory = null, ShrinkSteps = 0 };

    public static TheoryData<Criterion> Criteria => [.. GateCriteria.All];

    [Theory]
    [MemberData(nameof(Criteria))]
    public void ARightAnswerPassesWithStrategies(Criterion criterion)
    {
        var gate = Gate.ForTerms(new AnswerTerms { Criterion = criterion }, (game, _) => Answer(game));
        IEnumerable<string> laws = gate.Statements.Where(law =>
            !law.Contains("actions of M", StringComparison.Ordinal)
        );
        Assert.All(laws, law => Assert.InRange(gate.Check(law, Quiet with { Effort = 0.2 }), 1, 20));
    }

    [Theory]
    [MemberData(nameof(Criteria))]
    public void AnErrorOfTenTolerancesIsCaught(Criterion criterion)
    {
        var terms = new AnswerTerms { Criterion = criterion, Family = GameFamily.Mdp };
        var gate = Gate.ForTerms(terms, (game, tolerance) =>
            new GameAnswer([.. Answer(game).Values.Select(value => value * (1 + (10 * tolerance)))])
        );
        ExpectBroken(gate, "the values are within");
        ExpectBroken(gate, "many successors");
    }

    [Theory]
    [MemberData(nameof(Criteria))]
    public void AnActionNumberInAByteIsCaughtFromThePolicyAlone(Criterion criterion)
    {
        var terms = new AnswerTerms { Criterion = criterion, Family = GameFamily.Mdp };
        var gate = Gate.ForTerms(terms, (game, _) =>
            new GameAnswer([]) { Max = [.. Answer(game).Max!.Select(InAByte)] }
        );
        Assert.EndsWith("the size 262", ExpectBroken(gate, "many actions of MAX").Input, StringComparison.Ordinal);

        static double[] InAByte(IReadOnlyList<double> probabilities)
        {
            double[] wrapped = new double[probabilities.Count];
            foreach ((int action, double probability) in probabilities.Index())
            {
                wrapped[(byte)action] += probability;
            }

            return wrapped;
        }
    }

    [Theory]
    [InlineData(12)]
    [InlineData(250)]
    public void ACapOnPolicyIterationIsCaught(int rounds)
    {
        var options = new GameOptions { Method = GameMethod.PolicyIteration, MaxIterations = rounds };
        var gate = Gate.ForAnswers((game, _) => Answer(game, options), GameFamily.Mdp);
        ExpectBroken(gate, "rounds of improvement");
    }

    [Fact]
    public void RewardsRoundedToNineDecimalsAreCaughtUnderEverySeed()
    {
        var gate = Gate.ForAnswers((game, _) => new GameAnswer(Answer(Rounded(game)).Values), GameFamily.Mdp);
        ulong seeds = DeepTheoryAttribute.IsOn ? 20UL : 4UL;
        for (ulong seed = 1; seed <= seeds; seed++)
        {
            ExpectBroken(gate, "the values are within", seed);
        }

        static MarkovGame Rounded(MarkovGame game) =>
            game.WithRewards([.. game.Layout.Rewards.Select(reward => Math.Round(reward, 9))]);
    }

    private static BrokenLawException ExpectBroken(Gate gate, string text, ulong seed = 1)
    {
        string law = gate.Statements.Single(statement => statement.Contains(text, StringComparison.Ordinal));
        BrokenLawException failure = Assert.Throws<BrokenLawException>(() =>
            gate.Check(law, Quiet with { Seed = seed })
        );
        Assert.StartsWith("Expected", failure.Finding, StringComparison.Ordinal);
        return failure;
    }

    private static GameAnswer Answer(MarkovGame game, GameOptions? options = null) =>
        Verification.Reach.FiniteReachLaws.AsAnswer(game, OptimizedEngine.Instance.Games.Solve(game, options));
}
