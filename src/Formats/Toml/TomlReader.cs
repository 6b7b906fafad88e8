using StochasticGames.Formats.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Table = System.Collections.Generic.OrderedDictionary<string, StochasticGames.Formats.Toml.TomlValue>;

namespace StochasticGames.Formats.Toml;

/// <summary>Builds the tree of <see cref="TomlValue"/>s from the events of Tomlyn's parser.</summary>
internal sealed class TomlReader(TomlParser parser)
{
    private const int MostMegabytes = 10;
    private const int MostDepth = 8;
    private const char NoBreakSpace = '\u00a0';

    /// <returns>The table that is the whole file.</returns>
    public static TomlValue Read(InputFile file)
    {
        string text = file.ReadAll(MostMegabytes).TrimEnd(InputFile.DosEndMark);
        text = text.ReplaceLineEndings("\n").Replace(NoBreakSpace, ' ');
        try
        {
            TomlValue root = new TomlReader(TomlParser.Create(text)).ReadDocument();

            // The events do not show whether a table is defined twice.
            SyntaxParser.ParseStrict(text);
            return root;
        }
        catch (TomlException e)
        {
            string cause = $"this is not valid TOML: {Wording.Printable(CauseIn(e.Message))}";
            throw new InvalidInputException(cause, line: e.Line ?? 0, column: e.Column ?? 0);
        }
    }

    /// <summary>
    /// Tomlyn puts the place before the cause, and after "is already defined" it quotes the earlier table.
    /// </summary>
    private static string CauseIn(string message)
    {
        string firstLine = message.Split('\n')[0];
        string withoutPlace = firstLine.Split("error : ").Last();
        return withoutPlace.Split(" with `")[0].Trim();
    }

    private TomlValue ReadDocument()
    {
        // The first event opens the document, and the second its table.
        parser.MoveNext();
        parser.MoveNext();
        TomlValue root = TomlValue.NewRoot();
        Fill(root, depth: 0);
        return root;
    }

    /// <summary>Reads what stands at the parser's position into a value.</summary>
    private void Fill(TomlValue value, int depth)
    {
        if (depth > MostDepth)
        {
            throw value.Refusal("this is nested too deeply");
        }

        // A table may be opened again, by a dotted key or a later header.
        bool reopensTable = value.Content is Table && parser.Current.Kind == TomlParseEventKind.StartTable;
        if (value.Content is not null && !reopensTable)
        {
            throw value.Refusal($"the key {Wording.Quote(value.Key)} is given twice");
        }

        value.Content ??= NewContent(value);
        if (value.Content is List<TomlValue> items)
        {
            ReadItems(value, items, depth);
        }
        else if (value.Content is Table table)
        {
            ReadEntries(table, depth);
        }
    }

    private object NewContent(TomlValue value) =>
        parser.Current.Kind switch
        {
            TomlParseEventKind.StartTable => new Table(),
            TomlParseEventKind.StartArray => new List<TomlValue>(),
            TomlParseEventKind.String => parser.GetString(),
            TomlParseEventKind.Integer => (double)parser.Current.GetInt64(),
            TomlParseEventKind.Float => parser.Current.GetDouble(),
            TomlParseEventKind.Boolean => parser.Current.GetBoolean(),
            _ => throw value.Refusal($"{Wording.Quote(value.Key)} cannot be a date"),
        };

    private void ReadItems(TomlValue list, List<TomlValue> items, int depth)
    {
        while (parser.MoveNext() && parser.Current.Kind != TomlParseEventKind.EndArray)
        {
            TomlValue item = list.NewItem();
            items.Add(item);
            Fill(item, depth + 1);
        }
    }

    private void ReadEntries(Table table, int depth)
    {
        while (parser.MoveNext() && parser.Current.Kind == TomlParseEventKind.PropertyName)
        {
            string key = parser.GetPropertyName();
            table.TryAdd(key, new TomlValue(key, parser.Current.Line, parser.Current.Column));
            parser.MoveNext();
            Fill(table[key], depth + 1);
        }
    }
}
