using System.Text.Json.Nodes;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// A game as the JSON that <c>solve</c> opens. Every number is a number, and every <c>next</c> a map.
/// </summary>
internal static class GameJson
{
    /// <summary>With a line for each state.</summary>
    public static string Text(MarkovGame game) =>
        $"{{{Rules(game)},\"states\":[\n  {string.Join(",\n  ", States(game))}\n]}}";

    /// <summary>All on one line.</summary>
    public static string Line(MarkovGame game) => $"{{{Rules(game)},\"states\":[{string.Join(",", States(game))}]}}";

    /// <summary>The members before <c>states</c>, without braces.</summary>
    private static string Rules(MarkovGame game)
    {
        var rules = new JsonObject
        {
            ["criterion"] = Wording.Keyword(game.Criterion),
            ["moves"] = Wording.Keyword(game.Moves),
        };
        if (game.Criterion == Criterion.Discounted)
        {
            rules["discount"] = game.Discount;
        }

        if (game.Layout.Extremes.LeastMass < 1 - RowSum.Accepted)
        {
            rules["substochastic"] = true;
        }

        return rules.ToJsonString().Trim('{', '}');
    }

    private static IEnumerable<string> States(MarkovGame game) =>
        Enumerable.Range(0, game.StateCount).Select(state => State(game, state).ToJsonString());

    private static JsonObject State(MarkovGame game, int state)
    {
        JsonArray rewards = [];
        JsonArray successors = [];
        foreach (ActionPair[] row in RowsOfMax(game, state))
        {
            JsonNode[] rowOfRewards = [.. row.Select(pair => (JsonNode)OutcomeOf(pair).Reward)];
            JsonNode[] rowOfSuccessors = [.. row.Select(pair => Successors(game, OutcomeOf(pair)))];
            rewards.Add((JsonNode)new JsonArray(rowOfRewards));
            successors.Add((JsonNode)new JsonArray(rowOfSuccessors));
        }

        return new JsonObject
        {
            ["name"] = game.StateName(state),
            ["reward"] = rewards,
            ["next"] = successors,
        };

        Outcome OutcomeOf(ActionPair pair) => game.Outcome(state, pair.First, pair.Second);
    }

    /// <summary>In a file the rows are always MAX's, whoever moves first.</summary>
    private static ActionPair[][] RowsOfMax(MarkovGame game, int state)
    {
        var rowsOfFirst = new ActionPair[game.FirstActionCount(state)][];
        for (int a = 0; a < rowsOfFirst.Length; a++)
        {
            rowsOfFirst[a] =
            [
                .. Enumerable.Range(0, game.SecondActionCount(state, a)).Select(b => new ActionPair(a, b)),
            ];
        }

        if (game.Moves != Moves.MinFirst)
        {
            return rowsOfFirst;
        }

        // A row of the file may stop short but has no gaps, so MIN's actions with the most replies come first.
        ActionPair[][] longestFirst = [.. rowsOfFirst.OrderByDescending(row => row.Length)];
        return longestFirst.Transposed();
    }

    /// <summary>A successor that is listed several times gets the sum of its probabilities.</summary>
    private static JsonObject Successors(MarkovGame game, Outcome outcome)
    {
        OrderedDictionary<int, double> merged = [];
        for (int k = 0; k < outcome.Successors.Length; k++)
        {
            int next = outcome.Successors[k];
            merged[next] = merged.GetValueOrDefault(next) + outcome.Probabilities[k];
        }

        JsonObject successors = [];
        foreach ((int next, double probability) in merged)
        {
            successors.Add(game.StateName(next), probability);
        }

        return successors;
    }

    private readonly record struct ActionPair(int First, int Second);
}
