using StochasticGames.Finite;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for a solver that only gives answers, in whatever language it is written.</summary>
/// <param name="solve">From a game and the tolerance to the answer.</param>
/// <param name="only">The one kind of game that it takes; null for all.</param>
internal sealed class AnswerLaws(Func<MarkovGame, double, GameAnswer> solve, GameFamily? only)
{
    /// <summary>What a solver is asked for. Any in double precision can meet it.</summary>
    public const double Tolerance = 1e-6;

    public IEnumerable<Law> All =>
        Enum.GetValues<GameFamily>()
            .Where(family => only is null || only == family)
            .SelectMany(family => HardCases(family).Append(RandomGames(family)));

    private static AnswerReport Check(MarkovGame game, GameAnswer answer)
    {
        // Without the first player's move, a reply could be to any of several equally good ones.
        var firstMoves = game.FirstPlayer == Player.Max ? answer.Max : answer.Min;
        bool hasOnlyReplies = game.Moves != Moves.Simultaneous && firstMoves is null;
        try
        {
            return AnswerChecker.Check(game, hasOnlyReplies ? new GameAnswer(answer.Values) : answer, Tolerance);
        }
        catch (InvalidInputException e)
        {
            throw new Mismatch($"The answer does not fit the game: {e.Cause}.");
        }
    }

    private static void ExpectValues(MarkovGame game, GameAnswer answer, AnswerReport report, double allowed)
    {
        for (int state = 0; state < game.StateCount; state++)
        {
            double value = answer.Values[state];
            double error = Math.Max(report.Lower[state] - value, value - report.Upper[state]);
            double truth = (report.Lower[state] + report.Upper[state]) / 2;
            string name = game.StateName(state);
            Expect.That(
                error <= allowed,
                $"Expected the value of state '{name}' to be {truth}, but it is {value} (allowed: {allowed})."
            );
        }
    }

    private static void ExpectStrategies(AnswerReport report, double allowed)
    {
        Expect.That(
            report.MaxLoss is null || report.MaxLoss <= allowed,
            $"Expected MAX's strategy to earn the value, but it can lose {report.MaxLoss} (allowed: {allowed})."
        );
        Expect.That(
            report.MinLoss is null || report.MinLoss <= allowed,
            $"Expected MIN's strategy to pay no more than the value, but it can lose {report.MinLoss} (allowed: {allowed})."
        );
    }

    private Law RandomGames(GameFamily family) =>
        Law.ForAll(
            $"{Wording.Keyword(family)}: the values are within the tolerance, and the strategies good",
            cases: 100,
            PlainGames.Samples(family),
            sample => CheckAnswer(PlainGames.Build(sample, family))
        );

    /// <summary>An MDP is a game of every kind, so a solver of one kind gets those cases too.</summary>
    private IEnumerable<Law> HardCases(GameFamily family)
    {
        Moves moves = family == GameFamily.TurnBased ? Moves.MaxFirst : Moves.Simultaneous;
        return from hard in HardGames.Discounted
            where hard.Family == family || (only is not null && hard.Family == GameFamily.Mdp)
            select Law.HardCase(hard.Name, () => CheckAnswer(hard.Build(moves)));
    }

    private void CheckAnswer(MarkovGame game)
    {
        GameAnswer answer = solve(game, Tolerance);
        AnswerReport report = Check(game, answer);

        // Such a solver is only asked for the tolerance of the largest value, in every state.
        double largest = report.Lower.Zip(report.Upper, (lower, upper) => Math.Clamp(0, lower, upper)).Norm();
        double allowed = Math.Max(report.Allowed, Tolerance * largest);
        ExpectValues(game, answer, report, allowed);

        // A strategy that is best against values with an error e can lose 2e/(1 − β), and by its rounding as much
        // again.
        double error = Math.Max(allowed, Tolerance * game.Layout.Extremes.LargestReward);
        ExpectStrategies(report, 4 * error / (1 - game.Discount));
    }
}
