namespace StochasticGames;

/// <summary>Numbers names in the order in which they are first seen.</summary>
internal sealed class NameTable
{
    public const int None = -1;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> ids =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> names = [];

    public IReadOnlyList<string> Names => names;

    public string? this[int id] => id == None ? null : names[id];

    public int Id(string name) => ids.Dictionary.TryGetValue(name, out int id) ? id : Add(name);

    public int Id(ReadOnlySpan<char> name) => ids.TryGetValue(name, out int id) ? id : Add(name.ToString());

    public int Find(string name) => ids.Dictionary.GetValueOrDefault(name, None);

    private int Add(string name)
    {
        ids.Dictionary.Add(name, names.Count);
        names.Add(name);
        return names.Count - 1;
    }
}
