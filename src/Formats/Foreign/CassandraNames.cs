using System.Globalization;
using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// The states, actions or observations of a Cassandra file: a count, as in "states: 3", or a list of names. Either way
/// an entry may give one by its position, counted from 0.
/// </summary>
internal sealed class CassandraNames
{
    /// <summary>The index of the wildcard *.</summary>
    public const int All = -1;

    private readonly string what;
    private readonly NameTable table = new();

    /// <summary>A name that is also the position of another, as in "states: 1 2 3".</summary>
    private readonly string? misplacedNumber;

    /// <param name="what">"state", "action" or "observation".</param>
    /// <param name="list">The words after the key.</param>
    /// <param name="key">The place of an error in the whole list.</param>
    public CassandraNames(string what, List<Token> list, Token key)
    {
        this.what = what;
        bool isCount = list.Count == 1 && char.IsAsciiDigit(list[0].Text[0]);
        Count = isCount ? list[0].Count($"the number of {what}s", Limits.ImpliedEntries) : list.Count;
        if (Count == 0)
        {
            throw key.Refusal($"there are no {what}s");
        }

        if (isCount)
        {
            return;
        }

        foreach ((int index, Token name) in list.Index())
        {
            if (table.Id(name.Text) != index)
            {
                throw name.Refusal($"two {what}s are named {Wording.Quote(name.Text)}");
            }

            if (Position(name.Text) is { } position && position != index)
            {
                misplacedNumber ??= name.Text;
            }
        }
    }

    public int Count { get; }

    public string this[int index] => table.Names.Count > 0 ? table.Names[index] : GameNames.Numbered(index);

    /// <summary>The index that a name, a position or the wildcard stands for.</summary>
    public int Index(Token token)
    {
        if (token.Is("*"))
        {
            return All;
        }

        int named = table.Find(token.Text);
        if (named != NameTable.None)
        {
            return named;
        }

        if (Position(token.Text) is not { } position)
        {
            throw token.Refusal(
                $"there is no {what} {Wording.Quote(token.Text)}{Spelling.Suggestion(token.Text, table.Names)}"
            );
        }

        if (misplacedNumber is not null)
        {
            throw token.Refusal(
                $"this gives the {what} by its position, so {Wording.Quote(misplacedNumber)} "
                    + "could be a name or a position; begin the names with a letter"
            );
        }

        return position;
    }

    /// <summary>The indices that an index stands for: itself, or all.</summary>
    public IEnumerable<int> Each(int index) => index == All ? Enumerable.Range(0, Count) : [index];

    public int CountOf(int index) => index == All ? Count : 1;

    private int? Position(string text)
    {
        bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number < Count ? number : null;
    }
}
