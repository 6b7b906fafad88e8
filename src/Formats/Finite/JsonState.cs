using StochasticGames.Finite;
using StochasticGames.Formats.Json;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Reads one state of a JSON game. Its two matrices have a row per action of MAX, and a column per action of MIN.
/// <code>
/// { "name": "play",
///   "reward": [[3, 6], [2, 1]],
///   "next": [["play", { "play": "1/3", "over": "2/3" }], ["play", "play"]] }
/// </code>
/// </summary>
internal sealed class JsonState(GameDraft draft, JsonValue state, string name)
{
    private static readonly string[] Keys =
    [
        "name",
        "description",
        "maxActions",
        "minActions",
        "reward",
        "next",
        "maxStop",
        "minStop",
    ];

    private readonly int id = draft.States.Id(name);
    private readonly Dictionary<string, JsonValue> members = state.Members($"state {Wording.Quote(name)}", Keys);

    private string Place => $"state {Wording.Quote(name)}";

    /// <summary>Gives the state its place in the game before any transition can refer to it.</summary>
    public static string Declare(GameDraft draft, JsonValue state, int number)
    {
        string name = GivenName(state) ?? GameNames.Numbered(number);
        if (draft.States.Find(name) != NameTable.None)
        {
            throw state.Refusal($"two states are named {Wording.Quote(name)}");
        }

        draft.Declare(draft.States.Id(name));
        return name;
    }

    public void AddOutcomes()
    {
        bool isTerminal = members.Keys.All(key => key is "name" or "description");
        if (isTerminal)
        {
            return;
        }

        AddStops();
        List<JsonValue>[] rewards = Matrix("reward");
        List<JsonValue>[] next = Matrix("next");
        if (next.Length != rewards.Length)
        {
            throw members["next"].Refusal($"{Place}: 'reward' has {rewards.Length} rows, but 'next' has {next.Length}");
        }

        int[] max = Actions("maxActions", rewards.Length, "rows");
        int[] min = Actions("minActions", rewards.Max(row => row.Count), "columns");
        for (int i = 0; i < max.Length; i++)
        {
            AddRow(max[i], min, rewards[i], next[i]);
        }
    }

    private static string? GivenName(JsonValue state)
    {
        foreach ((JsonValue key, JsonValue value) in state.Entries("a state"))
        {
            if (Spelling.Fold(key.Name("a key")) == "name")
            {
                return value.Name("a state's 'name'");
            }
        }

        return null;
    }

    private void AddStops()
    {
        double? maxStop = Stop("maxStop");
        double? minStop = Stop("minStop");
        if (maxStop is not null || minStop is not null)
        {
            JsonValue first = members[maxStop is null ? "minStop" : "maxStop"];
            draft.Stops[id] = (maxStop, minStop, first.Line);
        }
    }

    private double? Stop(string key) =>
        members.TryGetValue(key, out JsonValue payment) ? payment.Number($"{Place}: '{key}'") : null;

    private void AddRow(int max, int[] min, List<JsonValue> rewards, List<JsonValue> next)
    {
        if (next.Count != rewards.Count)
        {
            string row = draft.Describe(id, max, NameTable.None);
            string cause = $"{row}: 'reward' has {rewards.Count} entries in this row, but 'next' has {next.Count}";
            throw next.First().Refusal(cause);
        }

        if (rewards.Count < min.Length && draft.Rules.Moves == Moves.Simultaneous)
        {
            string missing = draft.Describe(id, max, min[rewards.Count]);
            throw rewards.Last().Refusal($"{missing}: {DraftAssembler.MissingPair}");
        }

        for (int j = 0; j < rewards.Count; j++)
        {
            new JsonOutcome(draft, id, max, min[j]).Add(rewards[j], next[j]);
        }
    }

    /// <summary>A list of rows. A row of one entry, or a matrix of one, may drop its brackets.</summary>
    private List<JsonValue>[] Matrix(string key)
    {
        if (!members.TryGetValue(key, out JsonValue matrix))
        {
            throw state.Refusal($"{Place} has no '{key}'; a terminal state has only a name");
        }

        return [.. AsList(matrix, key).Select(row => AsList(row, key))];
    }

    private List<JsonValue> AsList(JsonValue value, string key)
    {
        if (!value.IsList)
        {
            return [value];
        }

        List<JsonValue> items = value.Items(key);
        return items.Count > 0 ? items : throw value.Refusal($"{Place}: '{key}' has an empty list");
    }

    /// <summary>The ids of the actions that are listed under a key, or else of "1", "2" and so on.</summary>
    private int[] Actions(string key, int count, string dimension)
    {
        if (!members.TryGetValue(key, out JsonValue list))
        {
            return [.. Enumerable.Range(1, count).Select(number => draft.Actions.Id(GameNames.Numbered(number)))];
        }

        List<JsonValue> names = list.Items($"{Place}: '{key}'");
        int[] actions = [.. names.Select(action => draft.Actions.Id(action.Name($"{Place}: an action")))];
        if (actions.Length != count)
        {
            throw list.Refusal(
                $"{Place}: '{key}' has length {actions.Length}, but the number of {dimension} in 'reward' is {count}"
            );
        }

        if (actions.Distinct().Count() < count)
        {
            throw list.Refusal($"{Place}: '{key}' names an action twice");
        }

        return actions;
    }
}
