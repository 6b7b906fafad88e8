using StochasticGames.Formats.Continuous;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Toml;

/// <summary>
/// A TOML value that knows its key and its place. Tomlyn's own model keeps neither, and ignores misspelt keys.
/// </summary>
internal sealed class TomlValue(string key, int line, int column)
{
    /// <summary>The whole file has no place.</summary>
    private const int NoLine = 0;

    public string Key => key;

    /// <summary>
    /// A string, a double, a bool, a list of values, or a table as an ordered dictionary of them. Only
    /// <see cref="TomlReader"/> sets it.
    /// </summary>
    public object? Content { get; set; }

    /// <summary>What the file holds that an entry of [data] names. Only <see cref="DataTable"/> sets it.</summary>
    public ArrayFile? Array { get; set; }

    private string Described => line == NoLine ? key : Wording.Quote(key);

    public static TomlValue NewRoot() => new("the file", NoLine, column: 0);

    /// <summary>An item goes by the key and the place of its list.</summary>
    public TomlValue NewItem() => new(key, line, column);

    public InvalidInputException Refusal(string cause) => new(cause, line: line, column: column);

    /// <summary>Gives this value's place to an error in its meaning.</summary>
    public T Placed<T>(Func<T> interpret)
    {
        try
        {
            return interpret();
        }
        catch (InvalidInputException e) when (e.Line == 0)
        {
            throw Refusal(e.Cause);
        }
    }

    /// <summary>A table's entries, in the file's order.</summary>
    public IReadOnlyList<TomlValue> Entries() =>
        Content is OrderedDictionary<string, TomlValue> table
            ? table.Values
            : throw Refusal($"{Wording.Quote(key)} must be a table");

    public IReadOnlyList<TomlValue> Items() =>
        Content as List<TomlValue> ?? throw Refusal($"{Wording.Quote(key)} must be a list in [ ]");

    public TomlValue? Optional(string name) => Entries().FirstOrDefault(entry => Spelling.AreAlike(entry.Key, name));

    public TomlValue Required(string name) => Optional(name) ?? throw Refusal($"{Described} has no '{name}'");

    /// <summary>Refuses any other key in this table, and two spellings of one key.</summary>
    public void AllowOnly(params string[] known)
    {
        foreach (TomlValue entry in Entries())
        {
            string quoted = Wording.Quote(entry.Key);
            if (!known.Any(name => Spelling.AreAlike(name, entry.Key)))
            {
                throw entry.Refusal($"{Described} has an unknown key {quoted}{Spelling.Choices(entry.Key, known)}");
            }

            if (Optional(entry.Key) != entry)
            {
                throw entry.Refusal($"{Described} has the key {quoted} twice");
            }
        }
    }

    /// <summary>Whether this table sets a key to true.</summary>
    public bool HasFlag(string name) => Optional(name)?.Flag() ?? false;

    public T Keyword<T>()
        where T : struct, Enum
    {
        string word = Content as string ?? throw Refusal($"{Wording.Quote(key)} must be a word in quotes");
        return Placed(() => Spelling.Keyword<T>(word, key));
    }

    private bool Flag() => Content as bool? ?? throw Refusal($"{Wording.Quote(key)} must be true or false");
}
