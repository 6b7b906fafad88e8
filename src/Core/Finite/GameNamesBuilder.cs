namespace StochasticGames.Finite;

/// <summary>Collects the names of a game as it is described.</summary>
internal sealed class GameNamesBuilder
{
    private readonly NameTable actions = new();
    private readonly GrowingArray<int> rows = new();
    private readonly GrowingArray<int> replies = new();
    private string?[]? states;

    public string State(int state) => states?[state] ?? GameNames.Numbered(state);

    public void NameState(int state, string? name, int stateCount)
    {
        if (name is not null)
        {
            states ??= new string?[stateCount];
            states[state] = name;
        }
    }

    public void NameRow(int row, string? name) => Name(rows, row, name);

    public void NameReply(int reply, string? name) => Name(replies, reply, name);

    public GameNames Build()
    {
        string[]? stateNames = states is null ? null : [.. Enumerable.Range(0, states.Length).Select(State)];
        var seen = new NameTable();
        if (stateNames?.Where((name, state) => seen.Id(name) != state).FirstOrDefault() is { } repeated)
        {
            throw new InvalidInputException($"two states are named {Wording.Quote(repeated)}");
        }

        return new GameNames
        {
            States = stateNames,
            Actions = [.. actions.Names],
            Rows = rows.Release(),
            Replies = replies.Release(),
        };
    }

    private void Name(GrowingArray<int> ids, int index, string? name)
    {
        if (name is not null)
        {
            while (ids.Count < index)
            {
                ids.Add(NameTable.None);
            }

            ids.Add(actions.Id(name));
        }
    }
}
