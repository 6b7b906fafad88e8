using FsCheck;
using MathNet.Numerics.LinearAlgebra;
using StochasticGames.Finite;
using StochasticGames.Tests;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties;

/// <summary>Reaching state 0, and the reward until then, against the best of all pairs of pure policies.</summary>
public sealed class ObjectiveTests
{
    private const int Goal = 0;
    private const int MostStates = 4;
    private const int MostActions = 2;

    /// <summary>
    /// These chains have at most five states and no probability below 1/68, so they lose fewer than seven digits.
    /// </summary>
    private const double ChainRounding = 1e-9;

    private static readonly Arbitrary<GameSample> Games = GameGenerator.Undiscounted(Criterion.Total, rare: false);

    /// <summary>Each value is the sign of the rewards, half of which are 0.</summary>
    public enum Question
    {
        LossesUntilGoal = -1,
        ProbabilityOfGoal = 0,
        GainsUntilGoal = 1,
    }

    public static IEnumerable<object[]> Questions =>
        from engine in Engines.Both
        from question in Enum.GetValues<Question>()
        select new object[] { engine.Name, question };

    [Theory]
    [MemberData(nameof(Questions))]
    public void InTurnsTheValueIsThatOfTheBestPolicies(string engine, Question question)
    {
        Law.ForAll("reach and until, in turns", cases: 150, Games, Inputs.OneOf(Moves.MaxFirst, Moves.MinFirst), Check)
            .Check(new GateOptions());

        void Check(GameSample drawn, Moves moves)
        {
            GameSample sample = Small(drawn.WithMoves(moves), question);
            MarkovGame game = Asked(sample, question);
            GameSolution solution = Engines.Named(engine).Games.Converge(game);
            solution.ExpectProven(game);
            double[] best = BestOfPurePolicies(sample, question);
            solution.ExpectWithin(best, best, ChainRounding * best.Where(double.IsFinite).Append(1).Norm());
        }
    }

    [Theory]
    [MemberData(nameof(Questions))]
    public void WithSimultaneousMovesTheBoundsHold(string engine, Question question)
    {
        Law.ForAll("reach and until, at once", cases: 60, Games, Check).Check(new GateOptions());

        void Check(GameSample drawn)
        {
            MarkovGame game = Asked(Small(drawn, question), question);
            Engines.Named(engine).Games.Solve(game, new GameOptions { MaxIterations = 8 }).ExpectProven(game);
        }
    }

    private static MarkovGame Asked(GameSample sample, Question question) =>
        question == Question.ProbabilityOfGoal ? sample.Build().Reach([Goal]) : sample.Build().Until([Goal]);

    private static GameSample Small(GameSample drawn, Question question)
    {
        int sign = (int)question;
        var random = new Random(drawn.Salt);
        GameSample small = (drawn with { States = [.. drawn.States.Take(MostStates)] })
            .MapStates((rows, _) => [.. rows.Take(MostActions).Select(row => row.Take(MostActions).ToArray())])
            .Map(outcome => outcome.Redirected(state => state % MostStates))
            .Endless();

        // The last state's reward has the sign for sure, so that the game is known by it.
        int last = small.States.Length - 1;
        return small.Map(
            (outcome, state) => outcome with { Reward = state == last ? sign : sign * Math.Max(0, random.Next(-2, 4)) }
        );
    }

    /// <summary>The first player's best policy against the second's best reply, state by state.</summary>
    private static double[] BestOfPurePolicies(GameSample sample, Question question)
    {
        bool maxIsFirst = sample.Rules.Moves == Moves.MaxFirst;
        Func<double, double, double> first = maxIsFirst ? Math.Max : Math.Min;
        Func<double, double, double> second = maxIsFirst ? Math.Min : Math.Max;
        return Best(first, Policies(sample.States).Select(AgainstBestReply));

        double[] AgainstBestReply(OutcomeSample[][] rows) =>
            Best(second, Policies(rows).Select(chain => Worth(chain, question)));

        static double[] Best(Func<double, double, double> better, IEnumerable<double[]> values) =>
            values.Aggregate((a, b) => [.. a.Zip(b, better)]);
    }

    /// <summary>Every way to take one choice in each state.</summary>
    private static List<T[]> Policies<T>(T[][] choices)
    {
        List<T[]> policies = [Array.Empty<T>()];
        foreach (T[] here in choices)
        {
            policies = [.. policies.SelectMany(policy => here.Select(choice => (T[])[.. policy, choice]))];
        }

        return policies;
    }

    /// <summary>A Markov chain's probability of the goal, or its reward until then, from its linear system.</summary>
    private static double[] Worth(OutcomeSample[] chain, Question question)
    {
        bool asksProbability = question == Question.ProbabilityOfGoal;
        bool[] mayArrive = LeadingTo(chain, [.. chain.Select((_, state) => state == Goal)]);
        bool[] mayStray = LeadingTo(chain, Array.ConvertAll(mayArrive, may => !may));
        Matrix<double> system = Matrix<double>.Build.DenseIdentity(chain.Length);
        Vector<double> right = Vector<double>.Build.Dense(chain.Length);
        right[Goal] = asksProbability ? 1 : 0;
        for (int i = Goal + 1; i < chain.Length; i++)
        {
            bool isUnknown = asksProbability ? mayArrive[i] : !mayStray[i];
            if (isUnknown)
            {
                right[i] = chain[i].Reward;
                Array.ForEach(chain[i].Next, step => system[i, step.State] -= step.Probability);
            }
        }

        double endless = (int)question * double.PositiveInfinity;
        return [.. system.Solve(right).Select((value, state) => !asksProbability && mayStray[state] ? endless : value)];
    }

    /// <summary>The states from which the chain can come to a marked one before the goal ends it.</summary>
    private static bool[] LeadingTo(OutcomeSample[] chain, bool[] marked)
    {
        for (int round = 0; round < chain.Length; round++)
        {
            for (int state = Goal + 1; state < chain.Length; state++)
            {
                marked[state] |= chain[state].Next.Any(step => marked[step.State]);
            }
        }

        return marked;
    }
}
