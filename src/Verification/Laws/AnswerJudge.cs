using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// Holds one answer against the truth. It may have values, a gain, strategies, or any of them together.
/// </summary>
internal sealed class AnswerJudge(MarkovGame game, GameAnswer answer, double tolerance)
{
    private bool IsAverage => game.Criterion == Criterion.Average;

    /// <param name="duration">How many steps of play count, at most.</param>
    public void ByExactChecker(double duration) =>
        IfItFits(() =>
        {
            AnswerReport report = AnswerChecker.Check(game, ForItsStrategies(), tolerance);

            // Such a solver is only asked for the tolerance of the largest value, in every state.
            double largest = report.Lower.Zip(report.Upper, (lower, upper) => Math.Clamp(0, lower, upper)).Norm();
            double allowed = Math.Max(report.Allowed, tolerance * largest);
            ExpectNumbers(report.Lower, report.Upper, allowed);

            double allowedLoss = AllowedLoss(allowed, duration);
            ExpectSmall(report.MaxLoss, allowedLoss, "MAX's strategy to earn the value");
            ExpectSmall(report.MinLoss, allowedLoss, "MIN's strategy to pay no more than the value");
        });

    public void ByPlanting(PlantedGame planted) =>
        IfItFits(() =>
        {
            double allowed = (tolerance * planted.Scale) + planted.Rounding;
            double[] truth = IsAverage ? [planted.Gain] : planted.Values;
            ExpectNumbers(lower: truth, upper: truth, allowed);
            planted.ExpectGoodStrategies(answer, AllowedLoss(allowed, planted.Duration));
        });

    private static void ExpectSmall(double? loss, double allowed, string what) =>
        Expect.That(loss is null || loss <= allowed, $"Expected {what}, but it can lose {loss} (allowed: {allowed}).");

    private void IfItFits(Action check)
    {
        try
        {
            bool isPolicyAlone = answer.Values.Count == 0 && (answer.Max ?? answer.Min) is not null;
            bool isGainAlone = answer.Values.Count == 0 && IsAverage && answer.Gain is not null;
            AnswerChecker.ValidateShape(
                game,
                isPolicyAlone || isGainAlone ? WithValues(new double[game.StateCount]) : answer
            );
            if (isPolicyAlone && !isGainAlone)
            {
                RequireWholePolicy();
            }

            check();
        }
        catch (InvalidInputException e)
        {
            throw new Mismatch($"The answer does not fit the game: {e.Cause}.") { HasNoAnswer = true };
        }
    }

    /// <summary>
    /// Without values, the strategies are all that can be wrong, so none that matters may be missing.
    /// </summary>
    private void RequireWholePolicy()
    {
        IEnumerable<int> states = Enumerable.Range(0, game.StateCount);
        bool firstChooses = states.Any(state => game.FirstActionCount(state) > 1);
        bool secondChooses = states.Any(state => game.SecondActionCount(state, first: 0) > 1);
        bool maxIsFirst = game.FirstPlayer == Player.Max;
        bool lacksMax = answer.Max is null && (maxIsFirst ? firstChooses : secondChooses);
        bool lacksMin = answer.Min is null && (maxIsFirst ? secondChooses : firstChooses);
        if (lacksMax || lacksMin)
        {
            throw new InvalidInputException($"without values it needs a strategy for {(lacksMax ? "MAX" : "MIN")} too");
        }
    }

    private GameAnswer WithValues(IReadOnlyList<double> values) => answer with { Values = values };

    /// <summary>
    /// The checker is asked for the truth and for the strategies' losses, so it gets Reference's values.
    /// </summary>
    private GameAnswer ForItsStrategies()
    {
        GameAnswer checkable = WithValues(ReferenceEngine.Instance.Games.Solve(game).Values) with { Gain = null };

        // Without the first player's move, a reply could be to any of several equally good ones.
        var firstMoves = game.FirstPlayer == Player.Max ? answer.Max : answer.Min;
        bool firstChooses = Enumerable.Range(0, game.StateCount).Any(state => game.FirstActionCount(state) > 1);
        bool hasOnlyReplies = game.Moves != Moves.Simultaneous && firstChooses && firstMoves is null;
        return hasOnlyReplies ? new GameAnswer(checkable.Values) : checkable;
    }

    /// <param name="lower">Bounds each state's value. Under the average criterion the first bounds the gain.</param>
    /// <param name="upper">The upper bounds, likewise.</param>
    /// <param name="allowed">How far a number may be outside its own bounds.</param>
    private void ExpectNumbers(IReadOnlyList<double> lower, IReadOnlyList<double> upper, double allowed)
    {
        if (IsAverage)
        {
            double halfWidth = (upper[0] - lower[0]) / 2;
            Gains.ExpectAnswer(game, answer, gain: lower[0] + halfWidth, allowed + halfWidth);
            return;
        }

        foreach ((int state, double value) in answer.Values.Index())
        {
            double error = Math.Max(lower[state] - value, value - upper[state]);
            double truth = (lower[state] + upper[state]) / 2;
            string name = game.StateName(state);
            Expect.That(
                error <= allowed,
                $"Expected the value of state '{name}' to be {truth}, but it is {value} (allowed: {allowed})."
            );
        }
    }

    /// <summary>
    /// A strategy that is best against values with an error e can lose 2e in each step, and by its rounding as much
    /// again.
    /// </summary>
    private double AllowedLoss(double allowedError, double duration) =>
        4 * Math.Max(allowedError, tolerance * game.Layout.Extremes.LargestReward) * duration;
}
