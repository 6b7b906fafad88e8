using System.Globalization;

namespace StochasticGames.Formats.Text;

/// <summary>A word, a sign or a quoted text, with its place.</summary>
internal readonly record struct Token(string Text, int Line, int Column, bool Quoted = false)
{
    /// <summary>Whether this stands for the end of a line or of the file.</summary>
    public bool IsEnd => Text.Length == 0 && !Quoted;

    public static Token End(int line) => new("", line, Column: 0);

    public bool Is(string word) => !Quoted && Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public InvalidInputException Refusal(string cause) => new(cause, line: Line, column: Column);

    public InvalidInputException Unexpected(string what)
    {
        string found = IsEnd ? "the end" : Wording.Quote(Text);
        return Refusal($"expected {what}, but found {found}");
    }

    public bool TryNumber(out double value) => NumberText.TryParse(Text, out value) && double.IsFinite(value);

    /// <summary>A finite number. <paramref name="what"/> names it in an error.</summary>
    public double Number(string what) => TryNumber(out double value) ? value : throw Unexpected(what);

    /// <summary>A whole number from 0 to <paramref name="most"/>.</summary>
    public int Count(string what, int most)
    {
        if (Text.Length == 0 || !NameKey.IsDigits(Text))
        {
            throw Unexpected(what);
        }

        if (!int.TryParse(Text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) || count > most)
        {
            throw Refusal($"{what} is {Wording.Quote(Text)}, but may be at most {most}");
        }

        return count;
    }
}
