using System.Text.RegularExpressions;

namespace StochasticGames.Formats.Text;

/// <summary>
/// Reads a table's numbers with a decimal point or a decimal comma. "1,234" and "1.234" may also be a grouped thousand,
/// so they are read as decimals and refused at the end unless the rest of the table agrees.
/// </summary>
internal sealed partial class TableNumbers(char delimiter)
{
    /// <summary>The length of "-123,456", the longest text that may be either.</summary>
    private const int LongestDoubtful = 8;

    private readonly Mark point = new('.');
    private readonly Mark comma = new(',');

    /// <summary>The line and the column, counted from 1, are the place of a later refusal.</summary>
    public bool TryParse(ReadOnlySpan<char> text, int line, int column, out double value)
    {
        if (NumberText.TryParse(text, out value))
        {
            point.Note(text, line, column);
            return true;
        }

        Match grouped = GroupedThousands().Match(text.ToString());
        if (grouped.Success && !CouldBeThousands().IsMatch(text))
        {
            point.IsDecimal |= grouped.Groups["mark"].Value == ".";
            comma.IsDecimal |= grouped.Groups["mark"].Value == ",";
            string ungrouped = grouped.Value.Replace(grouped.Groups["gap"].Value, "", StringComparison.Ordinal);
            return NumberText.TryParse(ungrouped.Replace(',', '.'), out value);
        }

        comma.Note(text, line, column);
        return NumberText.TryParse(text.ToString().Replace(',', '.'), out value);
    }

    /// <summary>To be called after the last number.</summary>
    public void RefuseIfAmbiguous()
    {
        // "1.234" is a decimal unless the table has decimal commas.
        if (point.Doubt is not null && comma.IsDecimal)
        {
            throw point.Doubt;
        }

        // "1,234" is one only if the table shows signs of decimal commas, and none of points.
        bool suggestsCommas = comma.IsDecimal || delimiter == ';';
        bool hasPoints = point.IsDecimal || point.Doubt is not null;
        if (comma.Doubt is not null && (hasPoints || !suggestsCommas))
        {
            throw comma.Doubt;
        }
    }

    /// <summary>One mark before exactly three digits, as in 1,234 or 12.345.</summary>
    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex CouldBeThousands();

    /// <summary>
    /// Groups of three digits with one kind of gap, and perhaps decimals after another mark: 1.234.567,5.
    /// </summary>
    [GeneratedRegex(
        @"^[-+−]?[1-9][0-9]{0,2}(?<gap>[.,'’ \u00a0\u202f])[0-9]{3}(\k<gap>[0-9]{3})*"
            + @"((?!\k<gap>)(?<mark>[.,])[0-9]+)?$"
    )]
    private static partial Regex GroupedThousands();

    /// <summary>What the table has shown so far about the point, or about the comma.</summary>
    private sealed class Mark(char sign)
    {
        /// <summary>Whether some number has it where it can only be a decimal mark.</summary>
        public bool IsDecimal { get; set; }

        /// <summary>The refusal of the first number in which it could also part thousands.</summary>
        public InvalidInputException? Doubt { get; private set; }

        public void Note(ReadOnlySpan<char> number, int line, int column)
        {
            bool isSettled = IsDecimal && Doubt is not null;
            if (isSettled || !number.Contains(sign))
            {
                return;
            }

            // The first two tests spare most numbers the regular expression.
            if (number.Length > LongestDoubtful || number[0] == '0' || !CouldBeThousands().IsMatch(number))
            {
                IsDecimal = true;
                return;
            }

            Doubt ??= new InvalidInputException(
                $"{Wording.Quote(number.ToString())} could be a decimal or a thousand; "
                    + "use one decimal mark throughout, and no thousands separator",
                line: line,
                column: column
            );
        }
    }
}
