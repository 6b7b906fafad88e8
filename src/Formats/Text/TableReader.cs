using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace StochasticGames.Formats.Text;

/// <summary>
/// The rows under a <see cref="TableHeader"/>, without the blank ones, and with their fields trimmed.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private readonly TableHeader header;
    private readonly SepReader reader;
    private readonly TableNumbers numbers;
    private readonly Func<bool> advance;

    // Counted here, since Sep miscounts a last line that has no line end.
    private int lastLine;

    public TableReader(InputFile file, TableHeader header)
    {
        this.header = header;
        lastLine = header.Line;
        numbers = new TableNumbers(header.Delimiter);
        StreamReader text = file.Open();
        for (int line = 0; line < header.Line; line++)
        {
            text.ReadLine();
        }

        var options = new SepReaderOptions(new Sep(header.Delimiter))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.Outer,
        };
        reader = Guarded(() => options.From(text), header.Line + 1);
        advance = reader.MoveNext;
    }

    public int Line { get; private set; }

    /// <summary>
    /// Quotes usually keep the spaces around a name, so the first name that loses some is pointed out.
    /// </summary>
    public string? TrimmedName { get; private set; }

    /// <summary>
    /// Goes to the next row that is not blank. At the end, numbers that have stayed ambiguous are refused.
    /// </summary>
    public bool MoveNext()
    {
        while (Guarded(advance, lastLine + 1))
        {
            SepReader.Row row = reader.Current;
            int breaks = Math.Max(row.Span.Count('\n'), row.Span.Count('\r'));
            Line = lastLine + 1;
            lastLine = Line + breaks;
            if (breaks > 0)
            {
                RefuseSwallowedRows(row);
            }

            int lastFilled = row.ColCount - 1;
            while (lastFilled >= 0 && row[lastFilled].Span.IsWhiteSpace())
            {
                lastFilled--;
            }

            if (lastFilled >= 0)
            {
                RequireTitle(lastFilled);
                return true;
            }
        }

        numbers.RefuseIfAmbiguous();
        return false;
    }

    /// <summary>The field, or nothing if the row stops short of it.</summary>
    public ReadOnlySpan<char> Field(int column) => Untrimmed(column).Trim();

    /// <summary>The field as a message shows it.</summary>
    public string Quoted(int column) => Wording.Quote(Field(column).ToString());

    public bool TryNumber(int column, out double value) => numbers.TryParse(Field(column), Line, column + 1, out value);

    /// <summary>A field that must be a finite number.</summary>
    public double Number(int column)
    {
        if (TryNumber(column, out double value) && double.IsFinite(value))
        {
            return value;
        }

        string fault = Field(column).IsEmpty ? "is empty" : $"is {Quoted(column)}, which is not a number";
        throw Refusal($"{Wording.Quote(header.Titles[column])} {fault}", column);
    }

    /// <summary>A field that must not be empty.</summary>
    public ReadOnlySpan<char> Name(int column)
    {
        ReadOnlySpan<char> written = Untrimmed(column);
        ReadOnlySpan<char> name = written.Trim();
        if (name.IsEmpty)
        {
            throw Refusal($"{Wording.Quote(header.Titles[column])} is empty", column);
        }

        // Sep has already dropped the spaces that are not in quotes.
        if (name.Length < written.Length && (written.StartsWith(' ') || written.EndsWith(' ')))
        {
            TrimmedName ??=
                $"the name {Wording.Quote(written.ToString())} in line {Line} is read as {Quoted(column)}: "
                + "spaces around a name are dropped, even in quotes";
        }

        return name;
    }

    public InvalidInputException Refusal(string cause) => new(cause, line: Line);

    public InvalidInputException Refusal(string cause, int column) => new(cause, line: Line, column: column + 1);

    public void Dispose() => reader.Dispose();

    /// <summary>Sep gives up on a row that outgrows its buffer.</summary>
    private static T Guarded<T>(Func<T> read, int line)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            const string cause = "a row here is millions of characters long; is a quote not closed?";
            throw new InvalidInputException(cause, line: line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Untrimmed(int column) =>
        column < reader.Current.ColCount ? reader.Current[column].Span : [];

    private void RequireTitle(int column)
    {
        if (column >= header.Titles.Length || header.Titles[column].Length == 0)
        {
            string hint = header.Delimiter == ',' ? "; a name or number that contains a comma needs quotes" : "";
            throw Refusal("this field has no column in the header" + hint, column);
        }
    }

    /// <summary>A cell may hold a line break, but one that holds a whole row comes from a stray quote.</summary>
    private void RefuseSwallowedRows(SepReader.Row row)
    {
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> field = row[column].Span;
            if (field.ContainsAny('\n', '\r') && field.Count(header.Delimiter) >= header.Titles.Length - 1)
            {
                throw Refusal("a quote opens here and is not closed on this line", column);
            }
        }
    }
}
