namespace StochasticGames.Formats.Text;

/// <summary>A table's header line and delimiter: those under which the most known column names appear.</summary>
/// <param name="Line">The header's line, counted from 1.</param>
/// <param name="Delimiter">What parts the fields.</param>
/// <param name="Titles">The columns' names as they are written. Columns count from 0, and in messages from 1.</param>
/// <param name="Known">How many of the titles are known.</param>
internal sealed record TableHeader(int Line, char Delimiter, string[] Titles, int Known)
{
    /// <summary>The header is sought among this many lines, since a title or notes may stand above it.</summary>
    private const int MostTitleLines = 100;

    private const string Delimiters = ",;\t|";

    /// <summary>What spreadsheets and data frames call their row numbers, folded.</summary>
    private static readonly string[] IndexTitles = ["", "index", "id", "row", "unnamed0"];

    /// <returns>Null if no line has a known title.</returns>
    public static TableHeader? Find(string head, IReadOnlyCollection<string> known)
    {
        HashSet<string> folded = [.. known.Select(Spelling.Fold)];
        TableHeader? best = null;
        using var lines = new StringReader(head);
        for (int line = 1; line <= MostTitleLines && lines.ReadLine() is { } text; line++)
        {
            foreach (char delimiter in Delimiters)
            {
                string[] titles = Split(text, delimiter);
                int count = titles.Count(title => folded.Contains(Spelling.Fold(title)));
                var candidate = new TableHeader(line, delimiter, titles, count);
                if (candidate.IsLikelierThan(best))
                {
                    best = candidate;
                }
            }
        }

        return best;
    }

    public bool Has(string name) => Optional(name) is not null;

    /// <summary>The column with this name, if there is one. Two are refused.</summary>
    public int? Optional(string name)
    {
        int first = Array.FindIndex(Titles, title => Spelling.AreAlike(title, name));
        int last = Array.FindLastIndex(Titles, title => Spelling.AreAlike(title, name));
        if (first != last)
        {
            throw Refusal($"there are two columns named '{name}'", last);
        }

        return first >= 0 ? first : null;
    }

    public int Required(string name)
    {
        if (Optional(name) is { } column)
        {
            return column;
        }

        string cause = $"there is no column '{name}'";
        if (Spelling.Nearest(name, Titles) is { } near)
        {
            throw Refusal($"{cause}; is {Wording.Quote(near)} a misspelling of it?", Array.IndexOf(Titles, near));
        }

        throw Refusal(cause);
    }

    public InvalidInputException Refusal(string cause) => new(cause, line: Line);

    public InvalidInputException Refusal(string cause, int column) => new(cause, line: Line, column: column + 1);

    /// <summary>A warning for each column that is neither used nor the row numbers.</summary>
    public IEnumerable<string> Ignored(params IReadOnlyCollection<int?> used)
    {
        for (int column = 0; column < Titles.Length; column++)
        {
            if (!used.Contains(column) && !IndexTitles.Contains(Spelling.Fold(Titles[column])))
            {
                yield return $"the column {Wording.Quote(Titles[column])} is ignored";
            }
        }
    }

    /// <summary>
    /// The first line above the header that looks like a row of a game, as after sorting a whole file.
    /// </summary>
    public int? RowAbove(string head)
    {
        // Every table of a game has a state, an action, and at least two numbers in a row.
        const int fewestFields = 4;
        const int fewestNumbers = 2;
        using var lines = new StringReader(head);
        for (int line = 1; line < Line && lines.ReadLine() is { } text; line++)
        {
            string[] fields = [.. Split(text, Delimiter).Where(field => field.Length > 0)];
            int numbers = fields.Count(field => NumberText.TryParse(field.Replace(',', '.'), out _));
            if (fields.Length >= fewestFields && numbers >= fewestNumbers && !text.StartsWith('#'))
            {
                return line;
            }
        }

        return null;
    }

    /// <summary>
    /// Of two delimiters that find as many known titles in one line, the one that finds more columns wins.
    /// </summary>
    private bool IsLikelierThan(TableHeader? other)
    {
        if (other is null)
        {
            return Known > 0;
        }

        if (Known != other.Known)
        {
            return Known > other.Known;
        }

        return Line == other.Line && Titles.Length > other.Titles.Length;
    }

    /// <summary>Splits at the delimiters outside quotes, and drops the spaces and quotes around each field.</summary>
    private static string[] Split(string line, char delimiter)
    {
        List<string> fields = [];
        bool inQuotes = false;
        int start = 0;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == '"')
            {
                inQuotes = !inQuotes;
            }
            else if (line[i] == delimiter && !inQuotes)
            {
                fields.Add(Unquoted(line[start..i]));
                start = i + 1;
            }
        }

        fields.Add(Unquoted(line[start..]));
        return [.. fields];
    }

    private static string Unquoted(string field) => field.Trim().Trim('"').Trim();
}
